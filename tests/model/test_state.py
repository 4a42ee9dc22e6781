import pytest
from support import MASK

from glshim import LineStipple, PolygonStipple
from glshim.model import PixelStore, StippleState
from glshim.model.state import INVALID_OPERATION, INVALID_VALUE, STACK_UNDERFLOW, Settings


def test_setters_between_begin_and_end_change_nothing():
    state = StippleState()
    state.begin()
    state.line_stipple(2, 1)
    state.polygon_stipple(MASK)
    assert state.get_error() == 0
    state.end()
    assert (state.get_error(), state.get_error()) == (INVALID_OPERATION, 0)
    assert state.settings == Settings(LineStipple(1, 0xFFFF), PolygonStipple(b"\xff" * 128))


@pytest.mark.parametrize(
    ("group", "restored"),
    [("line", {"line", "line_enabled"}), ("enable", {"line_enabled", "polygon_enabled"}),
     ("polygon", {"polygon_enabled"}), ("polygon_stipple", {"mask"})],
)  # fmt: skip
def test_attribute_groups(group, restored):
    state = StippleState()
    state.push_attrib([group])
    state.line_stipple(3, 0xAAAA)
    state.polygon_stipple(MASK)
    state.enable("line_stipple")
    state.enable("polygon_stipple")
    state.pop_attrib()
    names = ("line", "mask", "line_enabled", "polygon_enabled")
    assert {n for n in names if getattr(state.settings, n) == getattr(Settings(), n)} == restored


def test_a_list_unpacks_at_compile_time_and_pixel_store_runs_at_once():
    state = StippleState()
    state.new_list(1)
    state.polygon_stipple(MASK)
    state.pixel_store("unpack", "lsb_first", True)
    state.end_list()
    assert (state.settings, state.unpack) == (Settings(), PixelStore(lsb_first=True))
    state.call_list(1)
    assert bytes(state.settings.mask) == MASK


def test_the_first_error_is_kept():
    state = StippleState()
    state.pop_attrib()
    state.pixel_store("pack", "alignment", 3)
    assert state.get_error() == STACK_UNDERFLOW
    state.pixel_store("pack", "alignment", 3)
    assert (state.get_error(), state.pack) == (INVALID_VALUE, PixelStore())
