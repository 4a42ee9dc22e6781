"""A fragment's depth and attributes (GL 4.6 §14.5.1, equations 14.5 to 14.7)."""

from __future__ import annotations

import numpy as np

from glshim.arrays import Floats, Ints
from glshim.model.assembly import Segments


def interpolate(segments: Segments, index: Ints, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The values at (x, y) on each indexed segment, held at its ends' values beyond them."""
    start = segments.start.take(index, axis=0)
    if (segments.end[:, 2:] == segments.start[:, 2:]).all():
        return start[:, 2], start[:, 4:]
    delta = (segments.end - segments.start).take(index, axis=0)
    (x0, y0, z0, w0), (dx, dy, dz, dw) = start.T[:4], delta.T[:4]
    t = (((x - x0) * dx + (y - y0) * dy) / np.maximum(dx * dx + dy * dy, 1e-12)).clip(0, 1)
    corrected = t * w0 / (w0 + (1 - t) * dw)
    return z0 + t * dz, start[:, 4:] + corrected[:, None] * delta[:, 4:]
