"""Putting the shader files together for a profile."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from glshim.driver.probe import Current
from glshim.driver.shaders import Program

_HEADERS = {
    "es": "#version 300 es\nprecision highp float;\nprecision highp int;\n",
    "desktop": "#version 330 core\n",
}


@cache
def source(name: str) -> str:
    return (Path(__file__).parent / "shaders" / f"{name}.glsl").read_text("ascii")


def build(current: Current, kind: str, shaded: bool) -> Program:
    """`kind` names the shader pair. A `shaded` segment has its own depths and colours."""
    segments = kind in ("aliased", "smooth")
    header = _HEADERS["es" if current.profile == "es" else "desktop"]
    header += "#define SHADED\n#define FIELDS 6\n" if shaded and segments else "#define FIELDS 2\n"
    stages = (
        ["common", *["segment"] * segments, f"{kind}.vert"],
        ["stipple", "color", f"{kind}.frag"],
    )
    return Program(current.gl, *(header + "".join(map(source, stage)) for stage in stages))
