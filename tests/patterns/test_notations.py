import pytest
from hypothesis import given
from hypothesis import strategies as st

import glshim
from glshim import LineStipple, PolygonStipple


def bits(stipple):
    return (stipple.to_array().tolist() * 512)[:8192]


@pytest.mark.parametrize(
    ("source", "factor", "pattern"),
    [(0x0F0F, 1, 0x0F0F), ("0X0f0F", 1, 0x0F0F), ("255", 1, 0x00FF), (" Dashed ", 1, 0x00FF),
     ("####....##......", 1, 0x030F), ("##..", 1, 0x3333), ("-   ", 1, 0x1111), ("....", 1, 0),
     ("#" * 16 + "." * 16, 2, 0x00FF), ("solid", 1, 0xFFFF)],
)  # fmt: skip
def test_parse(source, factor, pattern):
    assert LineStipple.parse(source) == LineStipple(factor, pattern)


@pytest.mark.parametrize(
    ("dashes", "options", "factor", "pattern"),
    [([4, 4], {}, 1, 0x0F0F), ([4], {}, 1, 0x0F0F), ("4px, 4px", {}, 1, 0x0F0F), ([3, 3], {}, 3, 0x5555),
     ("none", {}, 1, 0xFFFF), ((2, (4, 4)), {}, 1, 0xC3C3), ((0, None), {}, 1, 0xFFFF),
     ([2, 2], {"unit": 2}, 1, 0x0F0F), ([4, 4] * 3, {}, 1, 0x0F0F), ([0, 8, 8, 0], {}, 1, 0xFF00),
     ([4, 2], {"nearest": True}, 1, 0x1F1F), ([2048, 2048], {}, 256, 0x00FF)],
)  # fmt: skip
def test_from_dashes(dashes, options, factor, pattern):
    assert LineStipple.from_dashes(dashes, **options) == LineStipple(factor, pattern)


@pytest.mark.parametrize(
    ("dashes", "said"),
    [([4, 2], r"nearest that fit are \[5, 3\]"), ([1, 2], "nearest"), ([4, 2, 1, 2], "nearest"),
     ([1, 2, 3] * 20 + [7], "nearest"), ([9999, 1], "nearest"), ([0.5, 0.5], "nearest"),
     ([-1, 2], "must lie in"), ([float("nan")], "must lie in"), ("4 wide", "expected"), (4, "expected")],
)  # fmt: skip
def test_dashes_that_do_not_fit(dashes, said):
    with pytest.raises(glshim.Error, match=said):
        LineStipple.from_dashes(dashes)


@given(st.integers(1, 256), st.integers(0, 0xFFFF))
def test_every_notation_comes_back_the_same(factor, pattern):
    stipple = LineStipple(factor, pattern)
    dashes, offset = stipple.to_qt(3)
    assert all(dashes) or pattern == 0
    for again in (
        LineStipple.from_dashes(stipple.to_svg()),
        LineStipple.from_dashes(stipple.to_matplotlib(1.5), unit=1.5),
        LineStipple.from_dashes(dashes, offset=offset, unit=3),
        LineStipple.parse(stipple.to_text(), factor),
    ):
        assert bits(again) == bits(stipple)


def test_to_dashes_is_the_shortest_cycle():
    assert LineStipple(1, 0x0F0F).to_dashes() == [4, 4]
    assert LineStipple(2, 0x00FF).to_dashes() == [16, 16]
    assert LineStipple(1, 0x9999).to_qt() == ([2, 2], 1)


def test_named_masks():
    assert bytes(PolygonStipple.named("halftone"))[:8] == b"\xaa" * 4 + b"\x55" * 4
    assert PolygonStipple.named("50%") == PolygonStipple.named("halftone")
    assert PolygonStipple.named("diagonal").to_array()[:3, :3].tolist() == [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
    ]
    assert [PolygonStipple.from_density(d).to_array().sum() for d in (0, 0.3, 1)] == [0, 307, 1024]
    for name in ("plaid", "120%", None):
        with pytest.raises(glshim.Error):
            PolygonStipple.named(name)
