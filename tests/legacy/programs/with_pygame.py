"""In the style of a pygame tutorial: named imports, the matrix stack and glPushAttrib."""

import pygame
from OpenGL.GL import (
    GL_ALL_ATTRIB_BITS,
    GL_COLOR_BUFFER_BIT,
    GL_LINE_LOOP,
    GL_LINE_STIPPLE,
    GL_POLYGON_STIPPLE,
    GL_QUADS,
    glBegin,
    glClear,
    glEnable,
    glEnd,
    glLineStipple,
    glOrtho,
    glPolygonStipple,
    glPopAttrib,
    glPopMatrix,
    glPushAttrib,
    glPushMatrix,
    glTranslatef,
    glVertex2fv,
)  # fmt: skip

pygame.display.set_mode((200, 125), pygame.OPENGL | pygame.DOUBLEBUF)
pygame.display.set_caption("legacy")
glOrtho(0, 200, 0, 125, -1, 1)
while not pygame.event.peek(pygame.QUIT):
    glClear(GL_COLOR_BUFFER_BIT)
    glPushAttrib(GL_ALL_ATTRIB_BITS)
    glLineStipple(1, 0x00FF)
    glEnable(GL_LINE_STIPPLE)
    glPushMatrix()
    glTranslatef(60, 60, 0)
    glBegin(GL_LINE_LOOP)
    for degrees in range(360):
        glVertex2fv(tuple(pygame.Vector2(50, 0).rotate(degrees)))
    glEnd()
    glPopMatrix()
    glPolygonStipple(([0xF0] * 4 + [0x0F] * 4) * 16)
    glEnable(GL_POLYGON_STIPPLE)
    glBegin(GL_QUADS)
    for corner in (130, 10), (190, 10), (190, 100), (130, 100):
        glVertex2fv(corner)
    glEnd()
    glPopAttrib()
    pygame.display.flip()
    print("drawn", flush=True)
    pygame.time.wait(50)
