"""Deciding, from the context's state, whether and how a draw call is repaired."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from OpenGL import GL

from glshim.driver.library import Library
from glshim.driver.probe import Current
from glshim.legacy.notices import warn
from glshim.model.inputs import FILL_MODES, Viewport


class Shape(Enum):
    """What repair needs to know of a primitive type."""

    OTHER = "points, pixels, and anything else that no stipple touches"
    LINES = "independent segments"
    STRIP = "strips and loops"
    TRIANGLES = "polygons of three corners"
    QUADS = "polygons of four corners"
    POLYGON = "one polygon"
    POLYGONS = "polygons of any size"
    FLAGGED = "polygons in a display list, with edge flags"

    @property
    def is_polygon(self) -> bool:
        return self not in (Shape.OTHER, Shape.LINES, Shape.STRIP)


SHAPES = {
    GL.GL_LINES: Shape.LINES,
    GL.GL_POLYGON: Shape.POLYGON,
    **dict.fromkeys((GL.GL_LINE_STRIP, GL.GL_LINE_LOOP), Shape.STRIP),
    **dict.fromkeys((GL.GL_TRIANGLES, GL.GL_TRIANGLE_STRIP, GL.GL_TRIANGLE_FAN), Shape.TRIANGLES),
    **dict.fromkeys((GL.GL_QUADS, GL.GL_QUAD_STRIP), Shape.QUADS),
}
_TEXTURES = (GL.GL_TEXTURE_1D, GL.GL_TEXTURE_2D, GL.GL_TEXTURE_3D, GL.GL_TEXTURE_CUBE_MAP)


class Pen(NamedTuple):
    """The state that decides a captured line's fragments."""

    factor: int
    pattern: int
    width: float
    smooth: bool
    multisampled: bool
    flat: bool
    viewport: Viewport


def is_stippling(gl: Library) -> bool:
    return bool(gl.glIsEnabled(GL.GL_LINE_STIPPLE) or gl.glIsEnabled(GL.GL_POLYGON_STIPPLE))


def treatment(current: Current, shape: Shape, vertices: int | None) -> str | None:
    """``"line"``, ``"fill"`` or ``"point"``; None to leave the call to the driver."""
    gl = current.gl
    if shape is Shape.OTHER or gl.integer(GL.GL_RENDER_MODE) != GL.GL_RENDER:
        return None
    kinds = _polygon_modes(gl) if shape.is_polygon else {"line"}
    capability = {"line": GL.GL_LINE_STIPPLE, "fill": GL.GL_POLYGON_STIPPLE}
    # No stipple applies to points, but some drivers lose them when one is enabled.
    if not any(kind == "point" or gl.glIsEnabled(capability[kind]) for kind in kinds):
        return None
    reason = "front and back faces have different polygon modes" if len(kinds) > 1 else None
    kind = kinds.pop()
    reason = reason or _obstacle(current, shape, kind) or _flag_obstacle(gl, shape, kind, vertices)
    if reason and kind != "point":
        cannot_repair(reason)
    return None if reason else kind


def cannot_repair(reason: str) -> None:
    warn(f"stipple is not repaired here, because {reason}; the driver draws it unchanged")


def pen(gl: Library, earlier: Pen | None = None) -> Pen:
    """Within one batch only the pattern and the width can differ from the `earlier` pen."""
    factor, pattern = gl.integer(GL.GL_LINE_STIPPLE_REPEAT), gl.integer(GL.GL_LINE_STIPPLE_PATTERN)
    (width,) = gl.floats(GL.GL_LINE_WIDTH, 1)
    if earlier:
        return Pen(factor, pattern, width, *earlier[3:])
    return Pen(
        factor,
        pattern,
        width,
        bool(gl.glIsEnabled(GL.GL_LINE_SMOOTH)),
        bool(gl.integer(GL.GL_SAMPLE_BUFFERS) and gl.glIsEnabled(GL.GL_MULTISAMPLE)),
        gl.integer(GL.GL_SHADE_MODEL) == GL.GL_FLAT,
        Viewport(*gl.integers(GL.GL_VIEWPORT, 4)),
    )


def _polygon_modes(gl: Library) -> set[str]:
    """The modes of the faces that are not culled."""
    modes = dict(zip((GL.GL_FRONT, GL.GL_BACK), gl.integers(GL.GL_POLYGON_MODE, 2), strict=True))
    if gl.glIsEnabled(GL.GL_CULL_FACE):
        modes.pop(gl.integer(GL.GL_CULL_FACE_MODE), None)
    return {FILL_MODES[mode] for mode in modes.values()}


def _obstacle(current: Current, shape: Shape, kind: str) -> str | None:
    gl = current.gl
    if current.version < (2, 1):
        return "the driver is older than OpenGL 2.1"
    if gl.integer(GL.GL_CURRENT_PROGRAM):
        return "the program uses its own shaders"
    if gl.glIsEnabled(GL.GL_FOG):
        return "fog is enabled"
    if _is_textured(gl):
        return "texturing is enabled"
    if kind != "fill":  # feedback has neither of these
        offset = GL.GL_POLYGON_OFFSET_LINE if kind == "line" else GL.GL_POLYGON_OFFSET_POINT
        if shape.is_polygon and gl.glIsEnabled(offset):
            return "polygon offset applies to the outline"
        separate = gl.integer(GL.GL_LIGHT_MODEL_COLOR_CONTROL) == GL.GL_SEPARATE_SPECULAR_COLOR
        if (separate and gl.glIsEnabled(GL.GL_LIGHTING)) or gl.glIsEnabled(GL.GL_COLOR_SUM):
            return "a secondary colour is in use"
    return None


def _flag_obstacle(gl: Library, shape: Shape, kind: str, vertices: int | None) -> str | None:
    """See `outlines.EdgeFlags`, which must be able to read the flags."""
    if kind == "fill" or not shape.is_polygon:
        return None
    if shape is Shape.FLAGGED:
        return "the outline has edge flags inside a display list"
    if vertices == 0 or not gl.glIsEnabled(GL.GL_EDGE_FLAG_ARRAY):
        return None
    if vertices is None or gl.integer(GL.GL_EDGE_FLAG_ARRAY_BUFFER_BINDING):
        return "the outline's edge flag array is indexed, or in a buffer"
    return None


def _is_textured(gl: Library) -> bool:
    """On the active unit or on unit 0, which is where fixed-function programs texture."""
    active = gl.integer(GL.GL_ACTIVE_TEXTURE)
    if active == GL.GL_TEXTURE0:
        return any(map(gl.glIsEnabled, _TEXTURES))
    gl.glActiveTexture(GL.GL_TEXTURE0)
    textured = any(map(gl.glIsEnabled, _TEXTURES))
    gl.glActiveTexture(active)
    usable = active - GL.GL_TEXTURE0 < gl.integer(GL.GL_MAX_TEXTURE_UNITS)
    return textured or (usable and any(map(gl.glIsEnabled, _TEXTURES)))
