"""Setting aside the application's state for a moment, and putting it back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from glshim.arrays import Bytes
from glshim.driver import enums
from glshim.driver.probe import Current
from glshim.patterns import PixelStore

_DEFAULTS = vars(PixelStore())


def pixel_store(current: Current, direction: str) -> PixelStore:
    """The context's ``"pack"`` or ``"unpack"`` parameters."""
    values: dict[str, Any] = {
        name: type(_DEFAULTS[name])(current.gl.integer(enum))
        for name, enum in _parameters(current, direction).items()
    }
    return PixelStore(**values)


def pixel_buffer(current: Current, direction: str) -> int:
    if not current.has_pixel_buffers:
        return 0
    return current.gl.integer(enums.PIXEL_BUFFER_BINDING[direction])


@contextmanager
def plain_memory(current: Current, direction: str) -> Iterator[None]:
    """Inside the block, the parameters are GL's defaults and no pixel buffer is bound."""
    gl, target = current.gl, enums.PIXEL_BUFFER[direction]
    buffer = pixel_buffer(current, direction)
    changed = [
        (enum, value, _DEFAULTS[name])
        for name, enum in _parameters(current, direction).items()
        if (value := gl.integer(enum)) != _DEFAULTS[name]
    ]
    try:
        for enum, _, default in changed:
            gl.glPixelStorei(enum, default)
        if buffer:
            gl.glBindBuffer(target, 0)
        yield
    finally:
        for enum, value, _ in changed:
            gl.glPixelStorei(enum, value)
        if buffer:
            gl.glBindBuffer(target, buffer)


def read_rgba(current: Current, size: tuple[int, int]) -> Bytes:
    """The read framebuffer's lower left corner, whatever the pack parameters are."""
    width, height = size
    pixels = np.empty((height, width, 4), np.uint8)
    with plain_memory(current, "pack"):
        current.gl.glReadPixels(0, 0, width, height, enums.RGBA, enums.UNSIGNED_BYTE, pixels.ctypes)
    return pixels


@contextmanager
def filled_polygons(current: Current) -> Iterator[None]:
    """Inside the block, the polygon mode is FILL."""
    gl = current.gl
    front, back = gl.integers(enums.POLYGON_MODE, 2)
    gl.glPolygonMode(enums.FRONT_AND_BACK, enums.FILL)
    try:
        yield
    finally:
        gl.glPolygonMode(enums.FRONT_AND_BACK, front)
        if current.profile == "compat":  # core has one mode for both faces
            gl.glPolygonMode(enums.BACK, back)


def _parameters(current: Current, direction: str) -> dict[str, int]:
    absent = ("swap_bytes", "lsb_first") if current.profile == "es" else ()
    return {name: enum for name, enum in enums.PIXEL_STORE[direction].items() if name not in absent}
