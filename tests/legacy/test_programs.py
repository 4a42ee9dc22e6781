"""Unmodified programs, in real windows. All three draw the same dashed ring and hatched box."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import circle, eventually, screenshot

from glshim import LineStipple, model

SIZE = (200, 125)
RING = model.draw_lines(SIZE, circle((60, 60), 50, 360), "line_loop", LineStipple(1, 0x00FF))
BOX = [(130, 10), (190, 10), (190, 100), (130, 100)]
HATCH = model.draw_polygons(SIZE, BOX, "quads", (b"\xf0" * 4 + b"\x0f" * 4) * 16)


@pytest.mark.parametrize("toolkit", ["glut", "pygame", "glfw"])
def test_the_screenshot_is_the_models_picture(display, toolkit):
    program = Path(__file__).with_name("programs") / f"with_{toolkit}.py"
    with subprocess.Popen(
        [sys.executable, "-m", "glshim", "run", "--repair", program],
        env=os.environ | {"DISPLAY": display},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            # From the second frame on, repair batches lines. GLUT draws only one.
            for _ in range(1 if toolkit == "glut" else 3):
                assert "drawn\n" in process.stdout, process.stderr.read()
            assert eventually(
                lambda: (screenshot(display, "legacy").any(axis=2) == RING | HATCH).all()
            )
        finally:
            process.kill()
        assert "Warning" not in process.stderr.read()
