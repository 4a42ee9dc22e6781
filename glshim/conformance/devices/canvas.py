"""The targets that cases draw on: the context's own framebuffer, or a framebuffer object."""

from __future__ import annotations

from ctypes import byref, c_uint

from OpenGL import GL

from glshim.arrays import Floats
from glshim.conformance.scenes import Case
from glshim.driver import binding
from glshim.driver.borrow import read_rgba
from glshim.driver.context import Context, surface_of
from glshim.driver.info import driver_info
from glshim.driver.probe import probe


class Canvas:
    def __init__(self, context: Context) -> None:
        self._surface = surface_of(context)
        self._current = probe("the conformance suite")
        self._gl = self._current.gl
        self.info = driver_info()
        self._framebuffers: dict[int, tuple[c_uint, c_uint]] = {}  # by sample count
        self._samples = self._bound = 0

    def obstacle(self, case: Case) -> str | None:
        if case.samples > self.info.max_samples:
            return f"the driver has no {case.samples}x multisampling"
        if case.uses("target") and not self.info.framebuffer_objects:
            return "the driver has no framebuffer objects"
        return None

    def reset(self, case: Case) -> None:
        gl = self._gl
        if self._surface.size != case.size:
            for framebuffer, colour in self._framebuffers.values():
                gl.glDeleteFramebuffers(1, byref(framebuffer))
                gl.glDeleteRenderbuffers(1, byref(colour))
            self._framebuffers.clear()
            self._surface.resize(case.size)
        self._samples = case.samples
        gl.glViewport(0, 0, *case.size)
        gl.glDisable(GL.GL_DITHER)
        gl.glEnable(GL.GL_BLEND)
        gl.glBlendFunc(GL.GL_SRC_ALPHA, GL.GL_ONE)  # coverage adds up, as in the model
        self.select("window")

    def select(self, target: str) -> None:
        """Bind and clear. A multisampled case draws to a framebuffer object throughout."""
        if self.info.framebuffer_objects:
            offscreen = self._samples or target == "framebuffer"
            self._bound = self._framebuffer(self._samples) if offscreen else 0
            self._gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._bound)
        self._gl.glClear(GL.GL_COLOR_BUFFER_BIT)

    def take_picture(self) -> Floats:
        binding.settle()
        gl, size = self._gl, self._surface.size
        if self._samples:
            resolved, box = self._framebuffer(0), (0, 0, *size)
            gl.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self._bound)
            gl.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, resolved)
            gl.glBlitFramebuffer(*box, *box, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
            gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, resolved)
        pixels = read_rgba(self._current, size)
        if self._samples:
            gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._bound)
        gl.glClear(GL.GL_COLOR_BUFFER_BIT)
        return pixels[..., 0] / 255

    def _framebuffer(self, samples: int) -> int:
        if samples not in self._framebuffers:
            gl, kind = self._gl, GL.GL_RENDERBUFFER
            framebuffer, colour = self._framebuffers[samples] = c_uint(), c_uint()
            gl.glGenRenderbuffers(1, byref(colour))
            gl.glBindRenderbuffer(kind, colour)
            gl.glRenderbufferStorageMultisample(kind, samples, GL.GL_RGBA8, *self._surface.size)
            gl.glGenFramebuffers(1, byref(framebuffer))
            gl.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
            gl.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, kind, colour)
        return self._framebuffers[samples][0].value
