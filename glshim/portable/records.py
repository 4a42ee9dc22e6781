"""What the shaders read: the model's segments as rows of 32-bit values. No GL."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from glshim.arrays import Floats, Ints
from glshim.model.aliased import visible_spans
from glshim.model.assembly import Segments
from glshim.model.inputs import Viewport
from glshim.model.rectangles import rows_within


def aliased(
    segments: Segments, viewport: Viewport, width: int, pattern: int, period: int
) -> Iterator[Ints]:
    drawn = pattern >> np.arange(2 * period) * 16 // period % 16 & 1
    drawn_before = np.append(0, drawn.cumsum())
    for spans in visible_spans(segments, *viewport.corners, width):
        phase = spans.counter % period
        in_a_gap = drawn_before[phase + np.minimum(spans.total, period)] == drawn_before[phase]
        spans = spans._replace(counter=phase).take(np.flatnonzero(~in_a_gap))
        lowest = spans.origin // spans.run
        swap = (lowest - spans.first) * spans.y_major
        span = spans.first + swap, lowest - swap, spans.total, spans.step << spans.y_major
        line = spans.origin - lowest * spans.run, spans.rise, spans.run, spans.counter
        yield _with_attributes(np.array(span + line, np.int32).T, segments, spans.segment)


def smooth(segments: Segments, viewport: Viewport, width: float, period: int) -> Iterator[Ints]:
    rows = rows_within(segments, *viewport.corners, width)
    fields = np.zeros((len(rows.first), 8), np.float32)
    fields[:, :2] = rows.start + rows.direction * rows.first[:, None]
    fields[:, 4] = np.minimum(rows.length - rows.first, rows.total)
    fields[:, 5] = (rows.counter + rows.first) % period
    fields[:, 6:] = rows.direction
    seen = np.flatnonzero(rows.total)
    yield _with_attributes(fields[seen].view(np.int32), segments, seen)


def filled(triangles: Floats) -> Iterator[Ints]:
    """`triangles` has a clip-space position and a colour for each corner."""
    yield triangles.astype(np.float32).reshape(-1, 8).view(np.int32)


def _with_attributes(fields: Ints, segments: Segments, index: Ints) -> Ints:
    if segments.start.shape[1] == 2:
        return fields
    start, end = segments.start[index], segments.end[index]
    delta = end[:, :2] - start[:, :2]
    # Under a pixel long, equation 14.5 would put the fragment far beyond the ends.
    gradient = delta / np.maximum((delta**2).sum(axis=1, keepdims=True), 1)
    ends = np.column_stack([start[:, 2], end[:, 2], 1 / start[:, 3], 1 / end[:, 3]])
    attributes = np.hstack(
        [start[:, :2], gradient, ends, start[:, 4:], end[:, 4:]], dtype=np.float32
    )
    return np.hstack([fields, attributes.view(np.int32)])
