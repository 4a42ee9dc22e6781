"""The validated stipple calls. They work on any current compatibility context."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, SupportsIndex

from glshim.driver import enums
from glshim.driver.probe import Current, probe_compatibility
from glshim.driver.transfer import plain_memory
from glshim.errors import InvalidTypeError, describe
from glshim.patterns import LineStipple, PolygonStipple
from glshim.patterns.line import as_line_stipple
from glshim.patterns.masks import MASK_BYTES

# A full probe takes microseconds. Its result is kept as (glGetString, glLineStipple, a
# GL_VERSION string that proves a compatibility context), and one call then confirms it:
# glGetString gives no string without a context, nor between glBegin and glEnd.
_shortcut: tuple[Callable[[int], object], Callable[[int, int], object], bytes] = (abs, max, b"")


def line_stipple(
    factor: SupportsIndex | float | LineStipple, pattern: SupportsIndex | None = None
) -> None:
    """Call glLineStipple with a factor and a pattern, or with a `LineStipple`."""
    get_string, forward, trusted = _shortcut
    if (
        type(factor) is int
        and type(pattern) is int
        and 0 < factor <= 256
        and 0 <= pattern <= 0xFFFF
        and get_string(enums.VERSION) == trusted
    ):
        forward(factor, pattern)
        return
    if isinstance(factor, LineStipple) and pattern is None:
        stipple = factor
    elif isinstance(factor, LineStipple) or pattern is None:
        raise InvalidTypeError(
            "line_stipple takes a factor and a pattern, or one LineStipple; "
            f"got {describe(factor)} and {describe(pattern)}"
        )
    else:
        stipple = LineStipple(factor, pattern)
    _context("glLineStipple").gl.glLineStipple(stipple.factor, stipple.pattern)


def polygon_stipple(mask: Any) -> None:
    """Call glPolygonStipple with anything that `PolygonStipple` accepts.

    Pixel-store state and a bound pixel buffer have no effect, and stay as they are.
    """
    data = bytes(PolygonStipple(mask))
    current = _context("glPolygonStipple")
    with plain_memory(current, "unpack"):
        current.gl.glPolygonStipple(data)


def get_line_stipple() -> LineStipple:
    """The context's line stipple, whether or not it is enabled."""
    gl = _context("the line stipple query").gl
    return LineStipple(
        gl.integer(enums.LINE_STIPPLE_REPEAT), gl.integer(enums.LINE_STIPPLE_PATTERN)
    )


def get_polygon_stipple() -> PolygonStipple:
    """The context's polygon stipple, whether or not it is enabled."""
    current = _context("glGetPolygonStipple")
    memory = ctypes.create_string_buffer(MASK_BYTES)
    with plain_memory(current, "pack"):
        current.gl.glGetPolygonStipple(memory)
    return PolygonStipple(memory.raw)


@contextmanager
def stippled(line: LineStipple | None = None, polygon: Any = None) -> Iterator[None]:
    """Set and enable the stipples given, and restore pattern and enable after the block."""
    changes: list[tuple[int, Callable[[], object], Callable[[Any], None], object]] = []
    if line is not None:
        changes.append((enums.LINE_STIPPLE, get_line_stipple, line_stipple, as_line_stipple(line)))
    if polygon is not None:
        mask = PolygonStipple(polygon)
        changes.append((enums.POLYGON_STIPPLE, get_polygon_stipple, polygon_stipple, mask))
    gl = _context("stipple").gl
    with ExitStack() as undo:
        for capability, get, put, stipple in changes:
            undo.callback(gl.switch, capability, bool(gl.glIsEnabled(capability)))
            undo.callback(put, get())
            put(stipple)
            gl.glEnable(capability)
        yield


def _context(call: str) -> Current:
    global _shortcut
    current = probe_compatibility(call)
    says_so = current.version < (3, 0) or b"Compatibility Profile" in current.description
    if says_so and sys.platform != "darwin":  # where any GL call without a context crashes
        _shortcut = (current.gl.glGetString, current.gl.glLineStipple, current.description)
    return current
