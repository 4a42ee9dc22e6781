"""Where a mask's bits lie in memory under glPixelStore (GL 4.6 §8.4.4.1, §18.2.9)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from glshim.errors import InvalidValueError
from glshim.patterns.masks import SIDE
from glshim.patterns.polygon import PolygonStipple

if TYPE_CHECKING:
    from glshim.arrays import Bytes, Ints


@dataclass(frozen=True)
class PixelStore:
    """The pack or the unpack parameters. The defaults are GL's, and mean 128 plain bytes."""

    alignment: int = 4
    row_length: int = 0
    skip_rows: int = 0
    skip_pixels: int = 0
    lsb_first: bool = False
    swap_bytes: bool = False  # accepted, and without effect: a bitmap's elements are bytes

    def __post_init__(self) -> None:
        if self.alignment not in (1, 2, 4, 8):
            raise InvalidValueError(f"alignment must be 1, 2, 4 or 8, got {self.alignment}")
        if min(self.row_length, self.skip_rows, self.skip_pixels) < 0:
            raise InvalidValueError(f"row length and skips must not be negative, got {self}")

    @property
    def stride(self) -> int:
        """Bytes from one row to the next."""
        return self.alignment * -(-(self.row_length or SIDE) // (8 * self.alignment))

    @property
    def size(self) -> int:
        """Bytes up to and including the last one that holds a bit of the mask."""
        return (self.skip_rows + SIDE - 1) * self.stride + (self.skip_pixels + SIDE + 7) // 8

    def require(self, available: int) -> None:
        """Refuse a buffer that GL would overrun."""
        if available < self.size:
            layout = "" if self == PixelStore() else f" under {self}"
            raise InvalidValueError(
                f"a polygon mask takes {self.size} bytes{layout}, but the buffer has only "
                f"{available}; pass a larger one" + (" or reset glPixelStore" if layout else "")
            )

    def addresses(self) -> tuple[Ints, Ints]:
        """The byte offset and bit number of each pixel, as 32x32 arrays."""
        y, x = np.indices((SIDE, SIDE), np.int64)
        x += self.skip_pixels
        return (y + self.skip_rows) * self.stride + x // 8, x % 8 if self.lsb_first else 7 - x % 8

    def unpack(self, memory: bytes | Bytes) -> PolygonStipple:
        """The mask that glPolygonStipple reads from `memory`."""
        data = np.frombuffer(memory, np.uint8)
        self.require(len(data))
        offsets, bits = self.addresses()
        return PolygonStipple(data[offsets] >> bits & 1)

    def pack(self, mask: PolygonStipple, memory: bytes | None = None) -> bytes:
        """`memory`, zeros by default, as glGetPolygonStipple leaves it. Other bits are kept."""
        data = np.frombuffer(bytes(self.size) if memory is None else memory, np.uint8).copy()
        self.require(len(data))
        offsets, bits = self.addresses()
        # Row by row, because rows overlap when the row length is under 32.
        for where, bit, row in zip(offsets, bits.astype(np.uint8), mask.to_array(), strict=True):
            np.bitwise_and.at(data, where, ~(np.uint8(1) << bit))
            np.bitwise_or.at(data, where, row.astype(np.uint8) << bit)
        return data.tobytes()
