"""What kind of context is current, found without reading or setting GL's error flag."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from glshim.driver import binding, enums, native
from glshim.driver.library import Library
from glshim.errors import BeginEndError, ContextError, NoContextError, ProfileError

_proof: tuple[Callable[[int], object], bytes, Library] | None = None


class Current(NamedTuple):
    gl: Library
    handle: int
    description: bytes
    """GL_VERSION."""
    version: tuple[int, int]
    profile: str

    @property
    def has_pixel_buffers(self) -> bool:
        return self.version >= (2, 1)


def probe(call: str) -> Current:
    """The current context. `call` names the caller in errors."""
    found = binding.locate()
    if found is None:
        raise NoContextError(
            f"{call} needs a current OpenGL context, and this thread has none; make your "
            "window's context current first, or use `with glshim.headless(width, height):`"
        )
    gl = found.gl
    description = gl.glGetString(enums.VERSION)
    if description is None:
        raise BeginEndError(
            f"{call} is not allowed between glBegin and glEnd, and GL will report "
            "GL_INVALID_OPERATION for it; move the call before glBegin"
        )
    version = _parse_version(description)
    return Current(gl, found.handle, description, version, _profile(gl, description, version))


def probe_compatibility(call: str) -> Current:
    """The current context, which must have stipple."""
    current = probe(call)
    if current.profile != "compat":
        kind = "an OpenGL ES" if current.profile == "es" else "a core-profile"
        raise ProfileError(
            f"{call} does not exist on {kind} context; ask for a compatibility profile, "
            "or draw with glshim.portable.Renderer"
        )
    if sys.platform != "darwin":  # where any GL call without a context crashes
        _remember(current)
    return current


def compatible_library() -> Library | None:
    """Quickly: the library of the current context if it has stipple, and None if not.

    glGetString gives no string without a context, nor between glBegin and glEnd. So a string
    that an earlier probe found to prove a compatibility context settles it in one call.
    """
    if _proof:
        get_string, description, gl = _proof
        if get_string(enums.VERSION) == description:
            return gl
    try:
        return probe_compatibility("").gl
    except ContextError:
        return None


def _remember(current: Current) -> None:
    global _proof
    proves = current.version < (3, 0) or b"Compatibility Profile" in current.description
    if proves:
        _proof = current.gl.glGetString, current.description, current.gl
    if proves or current.version >= (3, 2):
        native.trust(current.gl, current.description, not proves, current.has_pixel_buffers)


@lru_cache(maxsize=16)
def _parse_version(description: bytes) -> tuple[int, int]:
    major, minor = re.findall(rb"(\d+)\.(\d+)", description)[0]
    return int(major), int(minor)


def _profile(gl: Library, description: bytes, version: tuple[int, int]) -> str:
    if description.startswith(b"OpenGL ES"):
        return "es"
    if version >= (3, 0) and gl.integer(enums.CONTEXT_FLAGS) & enums.FORWARD_COMPATIBLE_BIT:
        return "core"
    if version >= (3, 2):
        return "core" if gl.integer(enums.CONTEXT_PROFILE_MASK) & enums.CORE_BIT else "compat"
    if version == (3, 1):  # the only version where an extension decides
        count = gl.integer(enums.NUM_EXTENSIONS)
        names = (gl.glGetStringi(enums.EXTENSIONS, index) for index in range(count))
        return "compat" if b"GL_ARB_compatibility" in names else "core"
    return "compat"
