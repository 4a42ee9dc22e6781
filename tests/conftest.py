import os
import subprocess

import pytest
from hypothesis import settings

import glshim

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Tests decide for themselves which driver and display they get.
for name in ("DISPLAY", "WAYLAND_DISPLAY", "PYOPENGL_PLATFORM", "XDG_SESSION_TYPE"):
    os.environ.pop(name, None)
os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", NODEVICE_SELECT="1")
DRIVER = os.environ.setdefault("GALLIUM_DRIVER", "llvmpipe")


@pytest.fixture
def context():
    """A 64x64 compatibility context in window coordinates. A leftover GL error fails the test."""
    from OpenGL import GL

    with glshim.headless(64, 64) as context:
        assert GL.glGetString(GL.GL_RENDERER).startswith(DRIVER.encode())
        GL.glMatrixMode(GL.GL_PROJECTION)
        GL.glOrtho(0, 64, 0, 64, -1, 1)
        GL.glMatrixMode(GL.GL_MODELVIEW)
        yield context
        assert GL.glGetError() == 0


@pytest.fixture(scope="session")
def display():
    """The name of a new virtual X display."""
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1920x1400x24", "-noreset"]
    server = subprocess.Popen(
        [*command, "-nolisten", "tcp"], pass_fds=[writer], stderr=subprocess.DEVNULL
    )
    os.close(writer)
    with os.fdopen(reader) as pipe:
        number = pipe.readline().strip()
    assert number, "Xvfb did not start"
    yield f":{number}"
    server.terminate()
    server.wait()
