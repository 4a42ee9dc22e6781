"""The report for people: one HTML file that needs nothing else."""

from __future__ import annotations

import base64
from pathlib import Path

import jinja2
import numpy as np

from glshim.arrays import Bytes
from glshim.conformance.reports import summary
from glshim.conformance.results import Run
from glshim.storage import encode_png

_MISSING, _EXTRA, _AGREED = (255, 176, 0), (255, 64, 129), (90, 90, 90)


def to_html(runs: list[Run]) -> bytes:
    source = Path(__file__).with_name("page.html").read_text("utf-8")
    template = jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
    page = template.render(runs=runs, summary=summary, figures=_figures)
    return page.encode(errors="replace")


def difference(expected: Bytes, observed: Bytes) -> Bytes:
    """RGB: amber where ink is missing, pink where it is extra, grey where the two agree."""
    change = (observed.astype(float) - expected)[..., None] / 255
    agreed = np.minimum(expected, observed)[..., None] / 255
    image = agreed * _AGREED + change.clip(min=0) * _EXTRA - change.clip(max=0) * _MISSING
    return image.clip(0, 255).astype(np.uint8)


def _figures(pictures: tuple[Bytes, Bytes]) -> list[tuple[str, str, int]]:
    """Each picture's caption, data address and width, at a whole-number zoom."""
    expected, observed = pictures
    height, width = expected.shape
    zoom = max(1, 384 // max(width, height))
    images = {"expected": expected, "actual": observed, "difference": difference(*pictures)}
    return [(caption, _data_address(image), width * zoom) for caption, image in images.items()]


def _data_address(image: Bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(encode_png(image)).decode()
