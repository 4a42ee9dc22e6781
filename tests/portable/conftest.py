import os

import pytest
from OpenGL import GL

import glshim
from glshim.portable import Renderer


@pytest.fixture(params=["compat", "core", "es"])
def context(request):
    """96x50: a height that 32 does not divide shows a mask that is anchored to the top."""
    with glshim.headless(96, 50, request.param) as context:
        assert GL.glGetString(GL.GL_RENDERER).startswith(os.environ["GALLIUM_DRIVER"].encode())
        yield context
        assert GL.glGetError() == 0


@pytest.fixture
def renderer(context):
    with Renderer() as renderer:
        yield renderer
