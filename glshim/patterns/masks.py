"""Every accepted spelling of a polygon mask, turned into GL's 128 bytes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from glshim.errors import InvalidTypeError, InvalidValueError, describe

if TYPE_CHECKING:
    from glshim.arrays import Bools

SIDE = 32
MASK_BYTES = SIDE * SIDE // 8

_ACCEPTED = (
    "A polygon mask is 128 byte values (flat or 32x4), 32x32 pixels that are bool or 0/1, "
    "or 32 row words of 32 bits"
)


def mask_bytes(mask: Any) -> bytes:
    """Bottom row first, most significant bit leftmost."""
    if type(mask) is bytes and len(mask) == MASK_BYTES:
        return mask
    array = _as_array(mask)
    if array.shape == (SIDE, SIDE):
        if not np.isin(array, (0, 1)).all():
            raise _refusal("32x32 pixels with values other than 0 and 1 (try pixels > 0)")
        return np.packbits(array.astype(bool)).tobytes()
    if array.dtype.kind in "iu":
        if array.shape in ((MASK_BYTES,), (SIDE, 4)):
            return _unsigned(array, 1)
        if array.shape == (SIDE,) and array.itemsize >= 4:
            return _unsigned(array, 4)
    shape = "x".join(map(str, array.shape))
    given = f"{shape} values of type {array.dtype} in a {type(mask).__name__}"
    if array.dtype.kind == "f":
        raise InvalidTypeError(f"got {given}. {_ACCEPTED}")
    raise _refusal(given)


def tile(pixels: Any) -> Bools:
    """Repeat a tile over 32x32 pixels."""
    array = _as_array(pixels)
    if array.ndim != 2 or not np.isin(array, (0, 1)).all():
        raise InvalidValueError(f"a tile is rows of bool or 0/1 pixels, got {describe(pixels)}")
    height, width = array.shape
    check_tile_size(width, height)
    return np.tile(array.astype(bool), (SIDE // height, SIDE // width))


def check_tile_size(width: int, height: int) -> None:
    if not (width > 0 and height > 0 and SIDE % width == 0 and SIDE % height == 0):
        raise InvalidValueError(
            f"a tile of {width}x{height} pixels would leave seams, because GL repeats the mask "
            "every 32 pixels; make each side 1, 2, 4, 8, 16 or 32"
        )


def _as_array(mask: Any) -> np.ndarray[Any, Any]:
    if isinstance(mask, (bytes, bytearray)):
        return np.frombuffer(mask, np.uint8)
    if isinstance(mask, str):
        raise InvalidTypeError(
            f"got text, {describe(mask)}; use PolygonStipple.named or PolygonStipple.load, or "
            f"text.encode('latin-1') for a Python 2 string. {_ACCEPTED}"
        )
    if isinstance(mask, range) and len(mask[: SIDE * SIDE + 1]) > SIDE * SIDE:
        raise _refusal(describe(mask))
    try:
        array = np.asarray(mask)
    except (TypeError, ValueError):
        raise _refusal(f"rows of unequal length or type, {describe(mask)}") from None
    if array.dtype == "S1" and array.ndim:  # a ctypes character buffer
        return array.view(np.uint8)
    if array.ndim == 0 and array.dtype.kind in "biuf":
        raise InvalidTypeError(f"got a single scalar, {describe(mask)}, not an array. {_ACCEPTED}")
    if array.ndim == 0 or array.dtype.kind not in "biuf":
        raise InvalidTypeError(f"got {describe(mask)}. {_ACCEPTED}")
    return array


def _unsigned(array: np.ndarray[Any, Any], size: int) -> bytes:
    # A signed type of exactly this size (GLbyte, GLint) holds the same bits.
    if array.itemsize != size:
        low, high = int(array.min()), int(array.max())
        if low < 0 or high >= 256**size:
            raise _refusal(f"the value {low if low < 0 else high}, outside 0..{256**size - 1}")
    return array.astype(f">u{size}").tobytes()


def _refusal(given: str) -> InvalidValueError:
    return InvalidValueError(f"got {given}. {_ACCEPTED}")
