"""Filled polygons (GL 4.6 §14.6.1) and their stipple (§14.6.2).

GL asks only that a pixel centre on a shared edge goes to exactly one polygon. Here left and
bottom edges take it. Antialiased polygons are not modelled; their stipple is the same.
"""

from __future__ import annotations

import numpy as np

from glshim.arrays import CHUNK, Bools, Floats, Ints, batches, owners, ranges
from glshim.model.diamond import HALF, ONE, to_grid
from glshim.model.rectangles import on_image
from glshim.patterns import PolygonStipple


def fill(size: tuple[int, int], triangles: Floats) -> Bools:
    """The pixels whose centres lie in any of the triangles."""
    width, height = size
    # An edge adds ±1 where it crosses a row. The running sum then counts covering triangles.
    crossings = np.zeros((height, width + 1), np.int32)
    for first in range(0, len(triangles), CHUNK):
        corners: Ints = to_grid(triangles[first : first + CHUNK, :, :2].T).astype(np.int64)
        x, y = corners
        dx, dy = np.roll(x, -1, axis=0) - x, np.roll(y, -1, axis=0) - y
        seen = (x.max(axis=0) > 0) & (x.min(axis=0) < width * ONE)
        facing = np.sign(dx[0] * dy[1] - dy[0] * dx[1]) * seen
        winding = (-np.sign(dy) * facing).astype(np.int32).ravel()
        x, y, dx, dy = x.ravel(), y.ravel(), dx.ravel(), dy.ravel()
        bottom, top = (
            ((end + HALF - 1) // ONE).clip(0, height)
            for end in (np.minimum(y, y + dy), np.maximum(y, y + dy))
        )
        counts = (top - bottom) * (winding != 0)
        for batch in batches(counts):
            edge = owners(counts[batch]) + batch.start
            row = ranges(bottom[batch], counts[batch])
            offset = -((y[edge] - row * ONE - HALF) * dx[edge] // dy[edge])  # rounded up
            column = ((x[edge] + offset + HALF - 1) // ONE).clip(0, width)
            np.add.at(crossings.reshape(-1), row * (width + 1) + column, winding[edge])
    return crossings.cumsum(axis=1, out=crossings)[:, :width] > 0


def plot(size: tuple[int, int], points: Floats) -> Bools:
    """§14.4.1: points of size 1, for polygon mode POINT. No stipple applies to them."""
    x, y = to_grid(points[:, :2].T) // ONE
    seen = on_image(x, y, size)
    image = np.zeros(size[::-1], bool)
    image[y[seen], x[seen]] = True
    return image


def window_mask(size: tuple[int, int], stipple: PolygonStipple) -> Bools:
    """The mask repeated from the window's origin."""
    width, height = size
    return np.tile(stipple.to_array(), (height // 32 + 1, width // 32 + 1))[:height, :width]
