"""Stippled aliased lines (GL 4.6 §14.5.2.1, §14.5.2.2): from spans to fragments to an image."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from glshim.arrays import Bools, Ints, batches, owners, ranges
from glshim.model.assembly import Segments
from glshim.model.diamond import Spans, trace
from glshim.model.inputs import MAX_SIDE, Viewport
from glshim.patterns import LineStipple

_SEGMENTS_PER_CHUNK = 1 << 13


def rasterize(
    size: tuple[int, int],
    segments: Segments,
    stipple: LineStipple,
    width: int,
    corner: tuple[int, int] = (0, 0),
) -> Bools:
    """The image of the box of this size whose lower left pixel is `corner`."""
    # A wide line's lowest fragments are marked first, and then smeared along the minor axis.
    # That takes a layer for each axis, and a border for marks just below or left of the box.
    border = width - 1
    columns, rows = size[0] + border, size[1] + border
    layers = np.zeros((2 if border else 1, rows, columns), bool)
    pixels = layers.reshape(-1)
    zero = (border - corner[1]) * columns + border - corner[0]
    for spans in visible_spans(segments, *Viewport(*corner, *size).corners, width):
        along = spans.y_major * (columns - 1) + 1
        start = spans.first * along + zero
        if border:
            start += spans.y_major * (rows * columns)
        across, step = columns + 1 - along, spans.step * along
        for span, k in _survivors(spans, stipple):
            index = spans.minor(span, k)
            index *= across.take(span)
            index += start.take(span)
            k *= step.take(span)
            index += k
            pixels[index] = True
    if not border:
        return layers[0]
    _smear(layers[0], width)
    _smear(layers[1].T, width)
    return layers[0, border:, border:] | layers[1, border:, border:]


def visible_spans(
    segments: Segments, low: tuple[int, int], high: tuple[int, int], width: int
) -> Iterator[Spans]:
    """The spans that can touch the box, in drawing order, a cache-sized chunk at a time."""
    counter = 0
    for first in range(0, len(segments.reset), _SEGMENTS_PER_CHUNK):
        part = slice(first, first + _SEGMENTS_PER_CHUNK)
        chunk = Segments(*(column[part] for column in segments))
        spans = trace(chunk, width, counter)
        drawn = len(spans.segment) > 0
        if drawn:
            counter = int(spans.counter[-1] + spans.total[-1])
        if chunk.reset[spans.segment[-1] + 1 if drawn else 0 :].any():
            counter = 0
        spans = spans._replace(segment=spans.segment + first)
        inside = all(
            low[axis] + width < ends[:, axis].min() and ends[:, axis].max() < high[axis] - width
            for ends in (chunk.start, chunk.end)
            for axis in (0, 1)
        )
        yield spans if inside else spans.within(low, high, width)


def fragments(spans: Spans, stipple: LineStipple) -> Iterator[tuple[Ints, Ints, Ints]]:
    """The span, x and y of each fragment that the stipple keeps: of a wide line, the lowest."""
    for span, k in _survivors(spans, stipple):
        major, minor = spans.first[span] + k * spans.step[span], spans.minor(span, k)
        y_major = spans.y_major[span]
        yield span, np.where(y_major, minor, major), np.where(y_major, major, minor)


def _survivors(spans: Spans, stipple: LineStipple) -> Iterator[tuple[Ints, Ints]]:
    """In batches: the span and the number k of each fragment that the stipple keeps."""
    kept_before, kept_values = _counter_tables(stipple)
    phase = spans.counter % (16 * stipple.factor)
    first = kept_before[phase]
    counts = kept_before[phase + spans.total] - first
    for batch in batches(counts):
        k = kept_values.take(ranges(first[batch], counts[batch]))
        span = owners(counts[batch]) + batch.start
        k -= phase.take(span)
        yield span, k


@lru_cache(maxsize=32)
def _counter_tables(stipple: LineStipple) -> tuple[Ints, Ints]:
    """How many counter values below s draw, and those values. With them, gaps cost nothing."""
    period = stipple.to_array()
    drawn = np.tile(period, 2 * MAX_SIDE // len(period) + 2)
    return np.append(0, drawn.cumsum()), np.flatnonzero(drawn)


def _smear(layer: Bools, width: int) -> None:
    """Extend every mark over `width` rows, doubling the reach at each step."""
    reach = 1
    while reach < width:
        shift = min(reach, width - reach)
        layer[shift:] |= layer[:-shift]
        reach += shift
