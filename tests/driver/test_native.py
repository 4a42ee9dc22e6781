"""What is particular to the accelerator. test_calls.py runs on both paths."""

import os
import sys
from contextlib import suppress

import pytest
from OpenGL import GL
from support import MASK, command

import glshim
from glshim.driver import library, native

EXPECTED = os.environ.get("GLSHIM_NATIVE") != "0"


def python_calls(action):
    events = []
    sys.setprofile(lambda frame, event, _: events.append(event))
    action()
    sys.setprofile(None)
    return events.count("call") - 1


def test_common_arguments_stay_in_c(context):
    glshim.line_stipple(1, 1)
    stayed = python_calls(lambda: (glshim.line_stipple(2, 3), glshim.polygon_stipple(MASK))) == 0
    assert stayed == native.is_in_use() == EXPECTED
    assert ("native" in command("info").stdout) == EXPECTED


def test_a_version_string_that_core_shares_is_not_enough(context):
    """NVIDIA's is the same in both profiles. Here core's own string stands in for that."""
    with glshim.headless(8, 8, "core"):
        native.trust(library.system(), GL.glGetString(GL.GL_VERSION), True, True)
        with pytest.raises(glshim.ProfileError):
            glshim.line_stipple(2, 3)


def test_no_reference_is_leaked_or_lost(context):
    factor, mask = 2**70, bytes(bytearray(MASK))
    before = sys.getrefcount(factor), sys.getrefcount(mask)
    for _ in range(300):
        glshim.line_stipple(factor, pattern=1)
        glshim.polygon_stipple(mask)
        glshim.polygon_stipple(mask=mask)
        with suppress(TypeError):
            glshim.polygon_stipple(mask, factor)
    assert (sys.getrefcount(factor), sys.getrefcount(mask)) == before
