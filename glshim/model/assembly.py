"""Primitive assembly (GL 4.6 §10.1): vertices become segments and polygons.

A vertex is a row of numbers. The stages read the first columns (x, y, and z, w where
present) and carry any others along as attributes. Incomplete primitives are dropped, as in GL.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from glshim.arrays import Bools, Floats, Ints, owners, ranges


class Segments(NamedTuple):
    start: Floats
    end: Floats
    reset: Bools
    """The stipple counter returns to 0 before this segment."""
    clipped: Bools
    """Clipping shortened this segment, so the counter's value at its start is indeterminate."""

    def select(self, keep: Bools) -> Segments:
        """The kept segments. A reset on a dropped one passes to the next that is kept."""
        reset = np.diff(self.reset.cumsum()[keep], prepend=0) > 0
        return Segments(self.start[keep], self.end[keep], reset, self.clipped[keep])


class Polygons(NamedTuple):
    corners: Floats
    """Every polygon's vertices, one polygon after another."""
    sizes: Ints
    boundary: Bools
    """The edge that begins at this corner is drawn in polygon mode LINE."""
    clipped: Bools
    """Clipping shortened or made the edge that begins at this corner."""

    def following(self) -> Ints:
        """The index of each corner's successor in its polygon."""
        ends = self.sizes.cumsum()
        following = np.arange(1, len(self.corners) + 1)
        following[ends - 1] = ends - self.sizes
        return following

    def triangles(self) -> Floats:
        """Each polygon as a fan, with shape (triangles, 3, columns)."""
        firsts, count = self.sizes.cumsum() - self.sizes, self.sizes - 2
        second = ranges(firsts + 1, count)
        return self.corners[np.stack([firsts.repeat(count), second, second + 1], axis=1)]

    def culled(self, anticlockwise: bool, clockwise: bool) -> Polygons:
        """§14.6.1: without the boundary of polygons that have a culled winding."""
        (x, y), (next_x, next_y) = self.corners.T[:2], self.corners[self.following()].T[:2]
        area = np.bincount(owners(self.sizes), x * next_y - next_x * y, len(self.sizes))
        hidden = np.where(area > 0, anticlockwise, clockwise).repeat(self.sizes)
        return self._replace(boundary=self.boundary & ~hidden)

    def outline(self) -> Segments:
        """§14.6.4: the boundary edges, with one counter reset for each polygon."""
        reset = ranges(0, self.sizes) == 0
        edges = Segments(self.corners, self.corners[self.following()], reset, self.clipped)
        return edges.select(self.boundary)


def assemble_lines(vertices: Floats, mode: str, counts: Ints) -> Segments:
    """§14.5.2.1: the counter resets at each strip, and before each independent segment."""
    if len(counts) == 1 and mode != "line_loop":  # views of the input, at no cost in memory
        step = 2 if mode == "lines" else 1
        start, end = vertices[:-1:step], vertices[1::step]
        reset = np.full(len(end), mode == "lines")
        reset[:1] = True
        return Segments(start, end, reset, np.zeros(len(end), bool))
    sizes = {
        "lines": counts // 2,
        "line_strip": np.maximum(counts - 1, 0),
        "line_loop": np.where(counts > 1, counts, 0),
    }[mode]
    index = ranges(0, sizes) * (2 if mode == "lines" else 1)
    base = (counts.cumsum() - counts).repeat(sizes)
    start = vertices.take(base + index, axis=0)
    end = vertices.take(base + (index + 1) % counts.repeat(sizes), axis=0)
    return Segments(start, end, (index == 0) | (mode == "lines"), np.zeros(len(end), bool))


# The corners of a strip's first polygon, and how far each next polygon moves along.
_SHAPES = {
    "triangles": ((0, 1, 2), 3),
    "triangle_strip": ((0, 1, 2), 1),
    "triangle_fan": ((0, 1, 2), 1),
    "quads": ((0, 1, 2, 3), 4),
    "quad_strip": ((0, 1, 3, 2), 2),
}


def assemble_polygons(vertices: Floats, mode: str, counts: Ints, edge_flags: Bools) -> Polygons:
    bases = counts.cumsum() - counts
    if mode == "polygon":
        sizes = counts[counts >= 3]
        index = ranges(bases[counts >= 3], sizes)
    else:
        shape, step = _SHAPES[mode]
        polygons = np.maximum((counts - len(shape)) // step + 1, 0)
        number = ranges(0, polygons)
        corners = number[:, None] * step + shape
        if mode == "triangle_fan":
            corners[:, 0] = 0
        elif mode == "triangle_strip":  # odd triangles turn round, to keep the winding
            odd = number % 2 == 1
            corners[odd] = corners[odd][:, [1, 0, 2]]
        index = (corners + bases[owners(polygons), None]).ravel()
        sizes = np.full(len(number), len(shape))
    # §10.1.17: strips and fans ignore edge flags.
    boundary = edge_flags[index] | (mode not in ("triangles", "quads", "polygon"))
    return Polygons(vertices[index], sizes, boundary, np.zeros(len(index), bool))
