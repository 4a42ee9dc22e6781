import ctypes
import threading

import numpy as np
import pytest
from OpenGL import GL
from support import MASK, immediate, lit, script, text

import glshim
from glshim import LineStipple, PolygonStipple
from glshim.driver import enums, library

CALLS = [
    lambda: glshim.line_stipple(2, 0xFF),
    lambda: glshim.polygon_stipple(MASK),
    glshim.get_line_stipple,
    glshim.get_polygon_stipple,
    lambda: glshim.stippled(line=LineStipple()).__enter__(),
]
every_call = pytest.mark.parametrize("call", CALLS)


@pytest.mark.parametrize(
    ("arguments", "factor", "pattern"),
    [((2, 0xFF), 2, 0xFF), ((0, 0x0101), 1, 0x0101), ((2**32 + 3, -21846), 256, 0xAAAA),
     ((2**70, 1), 256, 1), ((2.0, np.uint16(5)), 2, 5), ((LineStipple(3, 7),), 3, 7)],
)  # fmt: skip
def test_line_stipple_reaches_gl(context, arguments, factor, pattern):
    glshim.line_stipple(9, 9)
    glshim.line_stipple(*arguments)
    assert GL.glGetInteger(GL.GL_LINE_STIPPLE_REPEAT) == factor
    assert GL.glGetInteger(GL.GL_LINE_STIPPLE_PATTERN) == pattern
    assert glshim.get_line_stipple() == LineStipple(factor, pattern)


def test_keywords(context):
    glshim.line_stipple(pattern=3, factor=4)
    glshim.polygon_stipple(mask=MASK)
    assert glshim.get_line_stipple() == LineStipple(4, 3)
    assert bytes(glshim.get_polygon_stipple()) == MASK


def test_bad_input_changes_nothing(context):
    glshim.line_stipple(2, 3)
    for arguments in [(1, 0x1FFFF), (1,), (LineStipple(), 1), (True, 1), (1, 2**70)]:
        with pytest.raises(glshim.Error):
            glshim.line_stipple(*arguments)
    for mask in [b"1234", MASK * 2, np.ones(128, bool), np.ones(16), np.ones((2, 64), np.uint8)]:
        with pytest.raises(glshim.Error):
            glshim.polygon_stipple(mask)
    with pytest.raises(glshim.Error), glshim.stippled(line=LineStipple(), polygon=b"1234"):
        pass
    assert glshim.get_line_stipple() == LineStipple(2, 3)
    assert glshim.get_polygon_stipple() == PolygonStipple()
    assert not GL.glIsEnabled(GL.GL_LINE_STIPPLE)


@pytest.mark.parametrize(
    "store",
    [{"alignment": 8}, {"lsb_first": 1}, {"row_length": 99}, {"skip_rows": 10**6},
     {"skip_pixels": 3}, {"swap_bytes": 1, "alignment": 1}, {}],
    ids=str,
)  # fmt: skip
@pytest.mark.parametrize("buffered", [False, True])
def test_pixel_store_and_buffers_neither_matter_nor_change(context, store, buffered):
    glshim.polygon_stipple(bytes(128))
    state = {}
    for direction in ("pack", "unpack"):
        for name, value in store.items():
            GL.glPixelStorei(enums.PIXEL_STORE[direction][name], value)
            state[enums.PIXEL_STORE[direction][name]] = value
        if buffered:
            state[enums.PIXEL_BUFFER_BINDING[direction]] = buffer = GL.glGenBuffers(1)
            GL.glBindBuffer(enums.PIXEL_BUFFER[direction], buffer)
    memory = bytearray(MASK)
    glshim.polygon_stipple(memory)
    memory[:] = bytes(128)
    GL.glEnable(GL.GL_POLYGON_STIPPLE)
    GL.glRectf(0, 0, 64, 64)
    assert (lit(context)[:32, :32] == PolygonStipple(MASK).to_array()).all()
    assert bytes(glshim.get_polygon_stipple()) == MASK
    assert {name: library.system().integer(name) for name in state} == state


def test_stippled_sets_and_restores_even_after_an_error(context):
    glshim.line_stipple(5, 6)
    GL.glEnable(GL.GL_POLYGON_STIPPLE)

    def draw_and_fail():
        with glshim.stippled(line=LineStipple(1, 0x0F0F), polygon=MASK):
            immediate(GL.GL_LINES, [(0.5, 10.5), (16.5, 10.5)])
            raise KeyError

    with pytest.raises(KeyError):
        draw_and_fail()
    assert text(lit(context)[10, :16]) == "####....####...."
    assert glshim.get_line_stipple() == LineStipple(5, 6)
    assert glshim.get_polygon_stipple() == PolygonStipple()
    assert not GL.glIsEnabled(GL.GL_LINE_STIPPLE)
    assert GL.glIsEnabled(GL.GL_POLYGON_STIPPLE)


@every_call
def test_no_context(call):
    with glshim.headless(8, 8):
        call()
    with pytest.raises(glshim.NoContextError, match="headless"):
        call()


@every_call
@pytest.mark.parametrize(("profile", "said"), [("core", "core-profile"), ("es", "OpenGL ES")])
def test_profiles_without_stipple(context, call, profile, said):
    call()
    with glshim.headless(8, 8, profile):
        with pytest.raises(glshim.ProfileError, match=f"{said}.*portable"):
            call()
        assert GL.glGetError() == 0


@every_call
def test_between_begin_and_end(context, call):
    glshim.line_stipple(7, 7)
    gl = library.system()
    gl.glBegin(GL.GL_LINES)
    with pytest.raises(glshim.BeginEndError, match="before glBegin"):
        call()
    gl.glEnd()
    assert gl.glGetError() == GL.GL_INVALID_OPERATION
    assert glshim.get_line_stipple() == LineStipple(7, 7)
    assert glshim.get_polygon_stipple() == PolygonStipple()


@every_call
def test_a_pending_error_is_left_for_the_application(context, call):
    library.system().glLineWidth(ctypes.c_float(-1))
    call()
    assert GL.glGetError() == GL.GL_INVALID_VALUE


def test_calls_are_recorded_in_display_lists(context):
    GL.glNewList(1, GL.GL_COMPILE)
    glshim.line_stipple(2, 3)
    glshim.polygon_stipple(MASK)
    GL.glEndList()
    assert glshim.get_line_stipple() == LineStipple()
    GL.glCallList(1)
    assert glshim.get_line_stipple() == LineStipple(2, 3)
    assert bytes(glshim.get_polygon_stipple()) == MASK


def test_threads_each_reach_their_own_context(context):
    results = {}

    def work(number):
        with pytest.raises(glshim.NoContextError):
            glshim.line_stipple(1, 1)
        with glshim.headless(8, 8):
            for pattern in range(200):
                glshim.line_stipple(number, pattern)
                glshim.polygon_stipple(bytes([number]) * 128)
            results[number] = glshim.get_line_stipple(), bytes(glshim.get_polygon_stipple())[0]

    threads = [threading.Thread(target=work, args=(number,)) for number in (1, 2, 3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert results == {n: (LineStipple(n, 199), n) for n in (1, 2, 3)}
    assert glshim.get_line_stipple() == LineStipple()


@pytest.mark.parametrize("version", ["1.4", "2.1", "3.0", "3.1COMPAT", "3.3COMPAT"])
def test_older_contexts(version):
    source = """
        import glshim
        from OpenGL import GL
        with glshim.headless(8, 8) as context:
            for _ in range(2):
                glshim.line_stipple(2, 3)
                glshim.polygon_stipple(bytes(128))
            context.read_pixels()
            print(glshim.get_line_stipple(), any(bytes(glshim.get_polygon_stipple())), GL.glGetError())
    """
    assert (
        script(source, MESA_GL_VERSION_OVERRIDE=version).stdout
        == "LineStipple(2, 0x0003) False 0\n"
    )


def test_library_names_cover_three_systems():
    assert library.file_names("GL", "win32") == ("opengl32.dll",)
    assert "OpenGL.framework" in library.file_names("GL", "darwin")[0]
    assert "libGL.so.1" in library.file_names("GL", "linux")
