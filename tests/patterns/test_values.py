import array
import collections
import ctypes
import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import MASK

import glshim
from glshim import LineStipple, PolygonStipple
from glshim.patterns import PixelStore

BYTES = np.frombuffer(MASK, np.uint8)
PIXELS = np.unpackbits(BYTES).reshape(32, 32)
WORDS = np.frombuffer(MASK, ">u4")


@pytest.mark.parametrize(
    ("given", "factor"),
    [(0, 1), (-5, 1), (256, 256), (257, 256), (2**32 + 3, 256), (2.0, 2), (1e300, 256),
     (np.uint8(7), 7), (np.float32(3), 3), (-(10**400), 1)],
    ids=lambda value: str(value)[:12],
)  # fmt: skip
def test_factor_is_clamped(given, factor):
    assert LineStipple(given, 1).factor == factor


@pytest.mark.parametrize(
    ("given", "pattern"),
    [(-21846, 0xAAAA), (-32768, 0x8000), (65535, 0xFFFF), (np.int16(-1), 0xFFFF)],
)
def test_negative_pattern_is_a_signed_short(given, pattern):
    assert LineStipple(1, given).pattern == pattern


@pytest.mark.parametrize(
    ("factor", "pattern", "kind"),
    [(1.5, 1, ValueError), (float("nan"), 1, ValueError), (float("inf"), 1, ValueError),
     ("2", 1, TypeError), (None, 1, TypeError), (True, 1, TypeError), (np.ones(2, int), 1, TypeError),
     (1, 0x10000, ValueError), (1, -32769, ValueError), (1, 1.0, TypeError), (1, "0xFF", TypeError)],
)  # fmt: skip
def test_bad_line_stipple(factor, pattern, kind):
    with pytest.raises(kind, match=r"must .* got") as caught:
        LineStipple(factor, pattern)
    assert isinstance(caught.value, glshim.Error)


def test_values_are_frozen_and_hashable():
    assert (
        len({LineStipple(0, -1), LineStipple(), PolygonStipple(MASK), PolygonStipple(PIXELS)}) == 2
    )
    with pytest.raises(dataclasses.FrozenInstanceError):
        LineStipple().factor = 2


@pytest.mark.parametrize(
    "mask",
    [MASK, bytearray(MASK), memoryview(MASK), list(MASK), tuple(MASK), collections.deque(MASK),
     array.array("B", MASK), array.array("i", list(MASK)), (ctypes.c_ubyte * 128)(*MASK),
     ctypes.create_string_buffer(MASK, 128), BYTES, BYTES.astype(np.int64), BYTES.view(np.int8),
     BYTES.reshape(32, 4), BYTES.repeat(2)[::2], memoryview(BYTES.repeat(2).tobytes())[::2],
     PIXELS, PIXELS.astype(bool), PIXELS.tolist(), np.asfortranarray(PIXELS), PIXELS.astype(float),
     WORDS, WORDS.astype("<u4"), WORDS.astype(np.int32), WORDS.tolist(), PolygonStipple(MASK)],
    ids=lambda mask: type(mask).__name__,
)  # fmt: skip
def test_every_spelling_of_a_mask(mask):
    stipple = PolygonStipple(mask)
    assert bytes(stipple) == MASK
    assert (stipple.to_array() == PIXELS).all()


@pytest.mark.parametrize(
    ("mask", "said"),
    [(b"1234", "4 values"), (MASK[:32], "32 values"), (MASK + b"x", "129 values"), ([], "0 values"),
     (np.uint8(255), "single scalar"), (128, "single scalar"), (None, "None"), ("\xff" * 128, "text"),
     ([256] * 128, "value 256"), ([-1] * 128, "value -1"), ([2**32] * 32, "value 4294967296"),
     (np.ones(128), "float64"), (np.ones(128, bool), "bool"), (PIXELS * 255, "other than 0 and 1"),
     ([[1], [1, 2]], "unequal"), (set(range(128)), "set"), (range(10**12), "range")],
    ids=lambda value: str(value)[:16],
)  # fmt: skip
def test_bad_mask_says_what_was_given_and_what_is_accepted(mask, said):
    with pytest.raises(glshim.Error, match=f"{said}.*128 byte values") as caught:
        PolygonStipple(mask)
    assert isinstance(caught.value, (TypeError, ValueError))


@pytest.mark.parametrize(
    ("store", "stride", "size"),
    [(PixelStore(), 4, 128), (PixelStore(alignment=8), 8, 252), (PixelStore(skip_rows=2), 4, 136),
     (PixelStore(alignment=1, row_length=40, skip_pixels=3), 5, 160)],
)  # fmt: skip
def test_memory_layout(store, stride, size):
    assert (store.stride, store.size) == (stride, size)
    with pytest.raises(ValueError, match=f"takes {size} bytes"):
        store.unpack(bytes(size - 1))


@given(
    st.sampled_from([1, 2, 4, 8]),
    st.integers(0, 40),
    st.integers(0, 5),
    st.integers(0, 20),
    st.booleans(),
)
def test_packing_follows_the_address_rule_and_keeps_other_bits(align, spare, rows, pixels, lsb):
    store = PixelStore(align, 32 + pixels + spare, rows, pixels, lsb)
    memory = store.pack(PolygonStipple(MASK), b"\xff" * (store.size + 64))
    bits = np.unpackbits(np.frombuffer(memory, np.uint8), bitorder="little" if lsb else "big")
    expected = np.ones_like(bits)
    for y in range(32):
        first = (rows + y) * store.stride * 8 + pixels
        expected[first : first + 32] = PIXELS[y]
    assert (bits == expected).all()
    assert bytes(store.unpack(memory)) == MASK
