"""Frames of a legacy program with repair installed, against the same frames without."""

import itertools
from statistics import median

import numpy as np
from harness import STIPPLE, Row, race
from OpenGL import GL

import glshim
from glshim import gl

SIDE = 512


def blocks(mode, shapes, offset=0.0):
    GL.glPushMatrix()
    GL.glTranslatef(offset, offset, 0)
    for shape in shapes:
        GL.glColor3f(1, 1, 1)
        GL.glBegin(mode)
        for x, y in shape:
            GL.glVertex2f(x, y)
        GL.glEnd()
    GL.glPopMatrix()


def compare(name, draw, limit, setup=lambda: None):
    def frame():
        GL.glClear(GL.GL_COLOR_BUFFER_BIT)
        draw()
        GL.glFinish()

    def timed():
        setup()
        return race(frame, rounds=2)[0]

    plain, repaired = [], []
    for _ in range(12):
        plain.append(timed())
        with gl.install(repair=True):
            repaired.append(timed())
    return Row(f"Repair, {name}", "the frame unrepaired", median(repaired), median(plain), limit)


def measure():
    rng = np.random.default_rng(1)
    centres = rng.uniform(50, SIDE - 50, (2000, 1, 2))
    angles = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    rings = (centres[:200] + 40 * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()
    lines = rng.uniform(0, SIDE, (200, 2, 2)).tolist()
    triangles = (centres + rng.uniform(-9, 9, (2000, 3, 2))).tolist()
    drift = (step / 100 % 9 for step in itertools.count())

    def compile_list(mode):
        GL.glNewList(1, GL.GL_COMPILE)
        blocks(mode, triangles)
        GL.glEndList()

    def separately(unlit):
        offset = next(drift)
        for line in lines:
            GL.glPushAttrib(GL.GL_ENABLE_BIT)
            if unlit:
                GL.glDisable(GL.GL_LIGHTING)
            blocks(GL.GL_LINES, [line], offset)
            GL.glPopAttrib()

    with glshim.headless(SIDE, SIDE):
        GL.glOrtho(0, SIDE, 0, SIDE, -1, 1)
        yield compare("2,000 unstippled blocks", lambda: blocks(GL.GL_TRIANGLES, triangles), 1.2)
        for name, mode in (("polygons", GL.GL_POLYGON), ("strips", GL.GL_LINE_STRIP)):
            name = f"a list of 2,000 unstippled {name}"
            yield compare(name, lambda: GL.glCallList(1), 1.2, lambda m=mode: compile_list(m))
        with glshim.stippled(line=STIPPLE):
            for name, mode, shapes in (
                ("rings", GL.GL_LINE_LOOP, rings),
                ("lines", GL.GL_LINES, lines),
            ):
                yield compare(
                    f"200 stippled {name}, still", lambda m=mode, s=shapes: blocks(m, s), 3
                )
                moving = lambda m=mode, s=shapes: blocks(m, s, next(drift))  # noqa: E731
                yield compare(f"200 stippled {name}, moving", moving, 3)
            yield compare("those, each inside glPushAttrib", lambda: separately(False), 3)
            yield compare("those, each with a glDisable too", lambda: separately(True), 3)
