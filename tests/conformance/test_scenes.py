import re

import pytest

import glshim
from glshim.conformance.scenes import load, load_suite

SCENE = """format = 1
# café
[[case]]
name = "mine"
pattern = 0x00FF
draw = "lines"
vertices = [[2.5, "$y"], [60.5, 10.5]]
sweep.y = [4.5, 9.5]
sweep.factor = [1, 2]
"""


def test_the_suite_is_large_and_every_case_cites_a_section():
    cases = load_suite()
    assert len({case.name for case in cases}) == len(cases) >= 1000
    assert all(re.fullmatch(r"\d+(\.\d+)+(, \d+(\.\d+)+)*", case.section) for case in cases)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(tmp_path, encoding, ending):
    path = tmp_path / "my.toml"
    path.write_bytes(SCENE.replace("\n", ending).encode(encoding))
    last = load(path)[-1]
    assert last.name == "my/mine/y=9.5,factor=2"
    assert last.steps[0].arguments[0] == (2, 0x00FF)
    assert last.steps[-1].arguments[0].geometry.vertices.tolist() == [[2.5, 9.5], [60.5, 10.5]]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [("pattern", "patern", "patern: unknown key; did you mean pattern"),
     ("0x00FF", "0x1FFFF", "pattern: expected an integer in -32768..65535"),
     ('"lines"', '"line"', "draw: expected one of lines"), ("60.5", "nan", "vertices: .* finite"),
     ('"$y"', '"$z"', "sweep: y: unknown key"), ("format = 1", "format = 2", "upgrade"),
     ('name = "mine"', "", "name: this key is required"), ("[1, 2]", "[]", "at least one"),
     ("[[case]]", "[[case]", "not valid TOML.*line 3"), ("[[case]]", "[case]", "case: expected a list"),
     ("# café\n[[case]]", "[[case]]\nsize = [0, 5]", "size: expected an integer in 1..2048"),
     ("# café\n[[case]]", "[[case]]\nwidth = -1", "width: expected a number"),
     ("# café\n[[case]]", "[[case]]\nmask = 'plaid'", "mask: no polygon stipple is named"),
     ("# café\n[[case]]", "[[case]]\nsteps = ['begin']", "steps: after begin"),
     ("# café\n[[case]]", "[[case]]\nsteps = [{enable = 3}]", "entry 1: enable: expected one of"),
     ("[60.5, 10.5]]", "[1, 2]]\nstrips = []", "either vertices or strips"),
     ("[1, 2]", f"{list(range(999))}\nsweep.width = {list(range(1, 999))}", "1 to 10,000 cases")],
    ids=lambda value: value[:20],
)  # fmt: skip
def test_a_mistake_names_the_file_the_key_and_what_was_expected(tmp_path, old, new, said):
    path = tmp_path / "my.toml"
    path.write_text(SCENE.replace(old, new), "utf-8")
    with pytest.raises(glshim.Error, match=f"my.toml: .*{said}"):
        load(path)
