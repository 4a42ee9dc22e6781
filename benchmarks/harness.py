"""Timing, and the scenes that several benchmarks share."""

import time
from statistics import median
from typing import NamedTuple

import numpy as np

from glshim import LineStipple

SIZE = (1024, 1024)
STIPPLE = LineStipple(1, 0x0F0F)


class Row(NamedTuple):
    work: str
    peer: str
    ours: float
    theirs: float
    limit: float
    """The target, as the highest acceptable ours / theirs."""
    unit: str = "s"


def race(*functions, rounds=9):
    """Each function's median time, after a warm-up. They take turns, to share the machine's moods."""
    times = [[] for _ in functions]
    for _ in range(rounds + 1):
        for function, record in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            record.append(time.perf_counter() - start)
    return [median(record[1:]) for record in times]


def line_scenes(scale=1):
    """Name, mode and vertices."""
    rng = np.random.default_rng(1)
    yield "10,000 long lines", "lines", rng.uniform(0, 1024, (20_000 * scale, 2))
    starts = rng.uniform(8, 1016, (100_000 * scale, 1, 2))
    ends = starts + rng.uniform(-8, 8, starts.shape)
    yield "100,000 short lines", "lines", np.hstack([starts, ends]).reshape(-1, 2)
    turn = np.linspace(0, 1, 100_000 * scale)
    spiral = 500 * turn * np.exp(2j * np.pi * 60 * scale * turn)  # a segment is about 1 px
    yield "100,000-vertex curve", "line_strip", np.column_stack([spiral.real, spiral.imag]) + 512
