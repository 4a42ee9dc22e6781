"""The renderer's GL objects, and the draw calls that use them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ctypes import byref, c_uint
from typing import Any

import numpy as np
from OpenGL import GL

from glshim.arrays import Bools, Ints
from glshim.driver import binding, context
from glshim.driver.library import Library
from glshim.driver.probe import Current, probe
from glshim.driver.shaders import Program
from glshim.errors import ContextError, ProfileError
from glshim.portable import programs
from glshim.portable.guest import Host

_ROW = 2048  # texels: the widest texture that ES 3.0 guarantees, and as in common.glsl
_RECORDS_PER_UPLOAD = 3 << 14
_VERTICES_PER_DRAW = 3 << 10  # softpipe restarts gl_VertexID when it splits a longer draw


class Pipeline:
    def __init__(self) -> None:
        current = probe("glshim.portable.Renderer")
        if current.version < ((3, 0) if current.profile == "es" else (3, 3)):
            raise ProfileError(
                "glshim.portable.Renderer needs OpenGL 3.3 or OpenGL ES 3.0, but this context is "
                f"{current.description.decode()}; on older ones use glshim.gl.install(repair=True)"
            )
        self._owner: object = context.identity(current.handle)
        self._programs: dict[tuple[str, bool], Program] = {}
        self._vertex_array, self._texture = c_uint(), c_uint()
        current.gl.glGenVertexArrays(1, byref(self._vertex_array))
        current.gl.glGenTextures(1, byref(self._texture))

    def close(self) -> None:
        if self._owner is not None and not context.is_gone(self._owner):
            gl = self._current().gl
            for program in self._programs.values():
                program.delete()
            gl.glDeleteVertexArrays(1, byref(self._vertex_array))
            gl.glDeleteTextures(1, byref(self._texture))
        self._owner = None

    def host(self) -> Host:
        binding.settle()
        return Host(self._current())

    def draw_records(
        self, host: Host, kind: str, batches: Iterable[Ints], uniforms: dict[str, Any]
    ) -> None:
        vertices_each = 1 if kind == "fill" else 6
        with self._bound(host, kind, uniforms) as gl:
            for batch in batches:
                for start in range(0, len(batch), _RECORDS_PER_UPLOAD):
                    records = batch[start : start + _RECORDS_PER_UPLOAD]
                    _upload_records(gl, records)
                    count = len(records) * vertices_each
                    for first in range(0, count, _VERTICES_PER_DRAW):
                        gl.glDrawArrays(
                            GL.GL_TRIANGLES, first, min(count - first, _VERTICES_PER_DRAW)
                        )

    def draw_image(self, host: Host, image: Bools, uniforms: dict[str, Any]) -> None:
        """Light the pixels of an image that fills the viewport."""
        bits = np.packbits(image, axis=1, bitorder="little")
        bits = np.pad(bits, ((0, 0), (0, -bits.shape[1] % 4)))
        with self._bound(host, "image", uniforms) as gl:
            _upload(gl, GL.GL_R8I, bits.shape[::-1], GL.GL_RED_INTEGER, GL.GL_BYTE, bits)
            gl.glDrawArrays(GL.GL_TRIANGLES, 0, 3)

    @contextmanager
    def _bound(self, host: Host, kind: str, uniforms: dict[str, Any]) -> Iterator[Library]:
        gl, key = host.gl, (kind, "u_color" not in uniforms)
        if key not in self._programs:
            self._programs[key] = programs.build(host.current, *key)
        # Our triangles must cover every sample of a pixel, not just its centre.
        margin = 1.25 if gl.integer(GL.GL_SAMPLE_BUFFERS) else 0.125
        shared = {"u_viewport": np.array(host.viewport, float), "u_margin": margin}
        with host.borrowed(lines=kind != "fill"):
            gl.glBindVertexArray(self._vertex_array)
            gl.glBindTexture(GL.GL_TEXTURE_2D, self._texture)
            for parameter in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
                gl.glTexParameteri(GL.GL_TEXTURE_2D, parameter, GL.GL_NEAREST)
            _use(gl, self._programs[key], uniforms | shared)
            yield gl

    def _current(self) -> Current:
        if self._owner is None:
            raise ContextError("this Renderer is closed; make a new one")
        current = probe("glshim.portable.Renderer")
        if context.identity(current.handle) != self._owner:
            raise ContextError(
                "this Renderer belongs to another context; make that context current, "
                "or make a Renderer for each context"
            )
        return current


def _use(gl: Library, program: Program, uniforms: dict[str, Any]) -> None:
    program.use(refresh="u_scale")
    for name, value in uniforms.items():
        location = program.uniform(name)
        if isinstance(value, float):
            gl.glUniform1f(location, value)
        elif isinstance(value, int):
            gl.glUniform1ui(location, value)
        elif value.ndim == 1:
            gl.glUniform4f(location, *value.tolist())
        else:
            gl.glUniform4uiv(location, len(value), value.ctypes)


def _upload_records(gl: Library, records: Ints) -> None:
    rows = -(-records.size // (4 * _ROW))
    texels = np.empty(rows * _ROW * 4, np.int32)
    texels[: records.size].reshape(records.shape)[:] = records
    size = min(_ROW, records.size // 4), rows
    _upload(gl, GL.GL_RGBA32I, size, GL.GL_RGBA_INTEGER, GL.GL_INT, texels)


def _upload(
    gl: Library, stored: int, size: Iterable[int], layout: int, kind: int, data: Ints
) -> None:
    gl.glTexImage2D(GL.GL_TEXTURE_2D, 0, stored, *size, 0, layout, kind, data.ctypes)
