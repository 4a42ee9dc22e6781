"""In the style of a scientific viewer: NumPy arrays in a buffer object."""

import glfw
import numpy as np
from OpenGL import GL

glfw.init()
window = glfw.create_window(200, 125, "legacy", None, None)
glfw.make_context_current(window)
angles = np.radians(np.arange(360))
ring = 60 + 50 * np.column_stack([np.cos(angles), np.sin(angles)])
points = np.vstack([ring, [(130, 10), (190, 10), (190, 100), (130, 100)]]).astype("f")
GL.glOrtho(0, 200, 0, 125, -1, 1)
GL.glBindBuffer(GL.GL_ARRAY_BUFFER, GL.glGenBuffers(1))
GL.glBufferData(GL.GL_ARRAY_BUFFER, points, GL.GL_STATIC_DRAW)
GL.glVertexPointer(2, GL.GL_FLOAT, 0, None)
GL.glEnableClientState(GL.GL_VERTEX_ARRAY)
GL.glLineStipple(1, 0x00FF)
GL.glPolygonStipple(np.tile(np.uint8([0xF0, 0x0F]).repeat(4), 16))
GL.glEnable(GL.GL_LINE_STIPPLE)
GL.glEnable(GL.GL_POLYGON_STIPPLE)
while not glfw.window_should_close(window):
    GL.glClear(GL.GL_COLOR_BUFFER_BIT)
    GL.glDrawArrays(GL.GL_LINE_LOOP, 0, 360)
    GL.glDrawElements(GL.GL_TRIANGLE_FAN, 4, GL.GL_UNSIGNED_INT, np.arange(360, 364, dtype="I"))
    glfw.swap_buffers(window)
    print("drawn", flush=True)
    glfw.wait_events_timeout(0.05)
