"""The diamond-exit rule (GL 4.6 §14.5.1) in closed form, in integers.

A line meets exactly one diamond in each column (row, if y-major), so a segment's fragments
are a range of columns. The rule only has to be applied to the two ends, to find that range.
Ties are settled as specified, by moving both ends by -(ε, ε²).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from glshim.arrays import Bools, Floats, Ints
from glshim.model.assembly import Segments

SUBPIXEL_BITS = 8
ONE = 1 << SUBPIXEL_BITS
HALF = ONE // 2


def to_grid(coordinates: Floats) -> Ints:
    """Pixels to the nearest 1/256 pixel."""
    scaled = np.multiply(coordinates, ONE, order="C")
    return np.rint(scaled, out=scaled).astype(np.int32)


def whole_width(width: float) -> int:
    """§14.5.2.2: an aliased line's width is rounded, and is at least 1."""
    return max(1, math.floor(width + 0.5))


class Spans(NamedTuple):
    """Aliased segments. Fragment k of one has major coordinate ``first + k * step``."""

    segment: Ints
    y_major: Bools
    first: Ints
    step: Ints
    total: Ints
    counter: Ints
    """The stipple counter at fragment 0."""
    origin: Ints
    rise: Ints
    run: Ints
    """Fragment k has minor coordinate ``(origin + k * rise) // run``: a wide line's lowest."""

    def take(self, index: Ints | slice) -> Spans:
        return Spans(*(column[index] for column in self))

    def minor(self, span: Ints, k: Ints) -> Ints:
        return (self.origin.take(span) + k * self.rise.take(span)) // self.run.take(span)

    def within(self, low: tuple[int, int], high: tuple[int, int], width: int) -> Spans:
        """Trim to the fragments that touch ``low <= (x, y) < high``, and drop emptied spans."""
        near, far = _pick(self.y_major, *low), _pick(self.y_major, *high) - 1
        ahead = np.minimum((near - self.first) * self.step, (far - self.first) * self.step)
        bottom = (_pick(~self.y_major, *low) - width + 1) * self.run
        top = _pick(~self.y_major, *high) * self.run
        # How far the numerator has to climb, or to fall, to enter the box and to leave it.
        enter = np.where(self.rise < 0, self.origin - top + 1, bottom - self.origin)
        leave = enter + top - bottom
        speed = np.abs(self.rise)
        level = speed == 0
        skip = np.maximum(-(-enter // (speed + level)), ahead).clip(min=0)
        stop = np.minimum(self.total, ahead + far - near + 1)
        stop = np.where(
            level, stop * (enter <= 0) * (leave > 0), np.minimum(stop, -(-leave // (speed + level)))
        )
        trimmed = self._replace(
            first=self.first + skip * self.step,
            total=stop - skip,
            counter=self.counter + skip,
            origin=self.origin + skip * self.rise,
        )
        return trimmed.take(np.flatnonzero(stop > skip))


def trace(
    segments: Segments, width: int = 1, counter: int = 0, *, keep_empty: bool = False
) -> Spans:
    """The spans of the segments that produce fragments, counting on from `counter`."""
    (x0, y0), (x1, y1) = to_grid(segments.start[:, :2].T), to_grid(segments.end[:, :2].T)
    dx, dy = x1 - x0, y1 - y0
    y_major = np.abs(dy) > np.abs(dx)
    if width > 1:  # §14.5.2.2: move by -(width - 1) / 2 along the minor axis
        shift = np.int32((width - 1) * HALF)
        x0, y0 = x0 - shift * y_major, y0 - shift * ~y_major
        x1, y1 = x0 + dx, y0 + dy
    along = _pick(y_major, dx, dy)
    forward = along >= 0
    first = _next_exit(x0, y0, y_major, forward)
    count = np.abs(_next_exit(x1, y1, y_major, forward) - first)
    counters = running_counter(count, segments.reset, counter)

    kept = np.arange(len(count)) if keep_empty else np.flatnonzero(count)
    if len(kept) < len(count):
        x0, y0, dx, dy, along, first = (v[kept] for v in (x0, y0, dx, dy, along, first))
        y_major, count, counters = y_major[kept], count[kept], counters[kept]
    step = along >> 31 | 1
    run = np.maximum(np.abs(along), 1).astype(np.int64)
    rise = (dx + dy - along).astype(np.int64)
    major = _pick(y_major, x0, y0)
    to_centre = (first * ONE + HALF - major) * step
    # Moved by -(ε, ε²), a line through a diamond's tip passes below it or to its left,
    # unless it is x-major with a positive slope.
    tie = y_major | (rise * step <= 0)
    origin = ((x0 + y0 - major) * run + to_centre * rise - tie) >> SUBPIXEL_BITS
    return Spans(kept, y_major, first, step, count, counters, origin, rise, run)


def running_counter(counts: Ints, reset: Bools, counter: int = 0) -> Ints:
    """§14.5.2.1: the counter at the start of each segment, given how far each advances it."""
    if reset.all():
        return np.zeros(len(counts), np.int64)
    before: Ints = counts.cumsum(dtype=np.int64) - counts + counter
    return before - np.maximum.accumulate(before * reset) if reset.any() else before


def _next_exit(x: Ints, y: Ints, y_major: Bools, forward: Bools) -> Ints:
    """The major coordinate of the first diamond that a line leaves after the point (x, y)."""
    x, y = x - 1, y - 1  # the nudge puts a point on a pixel's border into the lower pixel
    u, v = (x & (ONE - 1)) - (HALF - 1), (y & (ONE - 1)) - (HALF - 1)
    # On the diamond's edge, the nudge moves a point inside only from the right half.
    outside = np.abs(u) + np.abs(v) - (u > 0) >= HALF
    past_centre = _pick(y_major, u, v) > 0
    pixel = _pick(y_major, x, y) >> SUBPIXEL_BITS
    return pixel + (outside & past_centre & forward) - (outside & ~(past_centre | forward))


def _pick(y_major: Bools, x: Ints | int, y: Ints | int) -> Ints:
    """``y if y_major else x``. Arithmetic is several times faster here than `np.where`."""
    return x + (y - x) * y_major
