"""The host application's GL state: what we read of it, and what we borrow and give back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from OpenGL import GL

from glshim.driver.borrow import filled_polygons, plain_memory
from glshim.driver.probe import Current
from glshim.model.inputs import Viewport

_CLIP_DISTANCES = range(GL.GL_CLIP_DISTANCE0, GL.GL_CLIP_DISTANCE0 + 8)
_SOFTWARE = (b"llvmpipe", b"softpipe", b"SwiftShader")


class Host:
    def __init__(self, current: Current) -> None:
        self.current, self.gl = current, current.gl
        self.viewport = Viewport(*self.gl.integers(GL.GL_VIEWPORT, 4))

    @property
    def is_software(self) -> bool:
        return any(name in self.gl.glGetString(GL.GL_RENDERER) for name in _SOFTWARE)

    @property
    def overdraw_shows(self) -> bool:
        """Whether drawing the same fragment twice could differ from drawing it once."""
        counting = [GL.GL_BLEND, GL.GL_STENCIL_TEST]
        counting += [GL.GL_COLOR_LOGIC_OP] * (self.current.profile != "es")
        return any(map(self.gl.glIsEnabled, counting))

    def culled_windings(self) -> tuple[bool, bool]:
        """Whether anticlockwise polygons are culled, and whether clockwise ones are."""
        gl = self.gl
        if not gl.glIsEnabled(GL.GL_CULL_FACE):
            return False, False
        face = gl.integer(GL.GL_CULL_FACE_MODE)
        front, back = face != GL.GL_BACK, face != GL.GL_FRONT
        return (front, back) if gl.integer(GL.GL_FRONT_FACE) == GL.GL_CCW else (back, front)

    @contextmanager
    def borrowed(self, lines: bool) -> Iterator[None]:
        """Make texture unit 0 active, and set aside what would spoil our triangles.

        The block may bind a program, a vertex array and a 2D texture. Per-fragment state is
        left alone; so are culling and polygon offset, unless the triangles stand for `lines`.
        """
        gl, profile = self.gl, self.current.profile
        with ExitStack() as undo:
            undo.callback(gl.glUseProgram, gl.integer(GL.GL_CURRENT_PROGRAM))
            undo.callback(gl.glBindVertexArray, gl.integer(GL.GL_VERTEX_ARRAY_BINDING))
            undo.callback(gl.glActiveTexture, gl.integer(GL.GL_ACTIVE_TEXTURE))
            gl.glActiveTexture(GL.GL_TEXTURE0)
            undo.callback(gl.glBindTexture, GL.GL_TEXTURE_2D, gl.integer(GL.GL_TEXTURE_BINDING_2D))
            undo.callback(gl.glBindSampler, 0, gl.integer(GL.GL_SAMPLER_BINDING))
            gl.glBindSampler(0, 0)
            undo.enter_context(plain_memory(self.current, "unpack"))

            unwanted = [GL.GL_CULL_FACE, GL.GL_POLYGON_OFFSET_FILL] * lines
            if profile != "es":
                unwanted += [*_CLIP_DISTANCES, *[GL.GL_POLYGON_SMOOTH] * lines]
                unwanted += [GL.GL_POLYGON_STIPPLE] * (profile == "compat")
                undo.enter_context(filled_polygons(self.current))
            for capability in filter(gl.glIsEnabled, unwanted):
                undo.callback(gl.glEnable, capability)
                gl.glDisable(capability)
            yield
