"""In the style of the Red Book: star imports, callbacks and a display list."""

import sys
from math import cos, sin, tau

from OpenGL.GL import *
from OpenGL.GLU import *
from OpenGL.GLUT import *


def display():
    glClear(GL_COLOR_BUFFER_BIT)
    glLineStipple(1, 0x00FF)
    glCallList(ring)
    glEnable(GL_POLYGON_STIPPLE)
    glPolygonStipple("\xf0\xf0\xf0\xf0\x0f\x0f\x0f\x0f" * 128)
    glRecti(130, 10, 190, 100)
    glDisable(GL_POLYGON_STIPPLE)
    glutSwapBuffers()
    print("drawn", flush=True)


glutInit(sys.argv)
glutInitDisplayMode(GLUT_DOUBLE | GLUT_RGB)
glutInitWindowPosition(0, 0)
glutInitWindowSize(200, 125)
glutCreateWindow(b"legacy")
gluOrtho2D(0, 200, 0, 125)
ring = glGenLists(1)
glNewList(ring, GL_COMPILE)
glEnable(GL_LINE_STIPPLE)
glBegin(GL_LINE_LOOP)
for step in range(360):
    glVertex2f(60 + 50 * cos(step * tau / 360), 60 + 50 * sin(step * tau / 360))
glEnd()
glDisable(GL_LINE_STIPPLE)
glEndList()
glutDisplayFunc(display)
glutMainLoop()
