"""A demo's text and panels: one picture, laid out at 960x600 and scaled to the window."""

from __future__ import annotations

from functools import cache, cached_property
from typing import Any

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from glshim.arrays import Bytes, Floats

SIZE = (960, 600)
Color = tuple[int, int, int]
Box = tuple[float, float, float, float]
"""Left, top, width and height. The page's y runs downwards."""

BACKGROUND, PANEL, CELL = (20, 23, 31), (30, 34, 46), (48, 54, 70)
INK, QUIET = (232, 236, 244), (146, 155, 176)
BLUE, AMBER, GREEN, PINK = (96, 184, 255), (255, 184, 64), (96, 220, 144), (255, 92, 140)

_font = cache(ImageFont.load_default)


class Page:
    def __init__(self, pixels: tuple[int, int]) -> None:
        self.pixels = pixels
        self.scale = min(pixels[0] / SIZE[0], pixels[1] / SIZE[1])
        self._origin = (np.array(pixels) - np.multiply(SIZE, self.scale)) // 2

    @cached_property
    def image(self) -> Image.Image:
        return Image.new("RGB", self.pixels, BACKGROUND)

    @cached_property
    def _draw(self) -> ImageDraw.ImageDraw:
        return ImageDraw.Draw(self.image)

    @property
    def zoom(self) -> int:
        """Pixels for each pixel of a pattern: more than 1 on a HiDPI screen."""
        return max(1, round(self.scale))

    def to_window(self, points: Any) -> Floats:
        """Page coordinates to GL's, at pixel centres."""
        x, y = self._to_pixels(points).T + 0.5
        return np.column_stack([x, self.pixels[1] - y])

    def from_pixels(self, x: float, y: float) -> tuple[float, float]:
        x, y = ((x, y) - self._origin) / self.scale
        return x, y

    def text(
        self,
        x: float,
        y: float,
        words: str,
        color: Color = QUIET,
        size: int = 14,
        anchor: str = "lm",
    ) -> float:
        """Returns the width of the words."""
        font = _font(max(4, round(size * self.scale)))
        self._draw.text(tuple(self._to_pixels((x, y))), words, color, font, anchor)
        return font.getlength(words) / self.scale

    def box(self, box: Box, color: Color = PANEL) -> None:
        left, top, right, bottom = self._edges(box)
        self._draw.rectangle((left, top, max(left, right - 1), max(top, bottom - 1)), color)

    def panel(self, box: Box, title: str) -> None:
        self.box(box)
        self.text(box[0] + 14, box[1] + 18, title, INK, 15)

    def picture(self, box: Box, pixels: Bytes) -> None:
        """An image with row 0 at the bottom, enlarged without blur."""
        left, top, right, bottom = self._edges(box)
        image = Image.fromarray(np.ascontiguousarray(pixels[::-1]))
        size = max(1, right - left), max(1, bottom - top)
        self.image.paste(image.resize(size, Image.Resampling.NEAREST), (left, top))

    def _edges(self, box: Box) -> list[int]:
        x, y, width, height = box
        return self._to_pixels([(x, y), (x + width, y + height)]).ravel().tolist()

    def _to_pixels(self, points: Any) -> Floats:
        return (np.multiply(points, self.scale) + self._origin).astype(int)


def ring(x: float, y: float, radius: float, sides: int, turn: float = 0) -> Floats:
    angles = turn + np.arange(sides) * 2 * np.pi / sides
    return np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)])
