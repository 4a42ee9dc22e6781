"""Polygon masks in files. Formats are told apart by content, and nothing is ever evaluated."""

from __future__ import annotations

import io
import warnings

import numpy as np

from glshim import storage
from glshim.arrays import Bools
from glshim.errors import Error, InvalidValueError, describe
from glshim.patterns import notations
from glshim.patterns.masks import check_tile_size
from glshim.patterns.polygon import PolygonStipple

MAX_BYTES = 1 << 20
FORMATS = ("xbm", "pbm", "png", "c", "py", "hex", "txt")
ALIASES = {"h": "c", "python": "py", "text": "txt"}
_IMAGE_MARKS = (b"\x89PNG", b"P2", b"P3", b"P4", b"P5", b"P6", b"BM", b"GIF8")


def load(path: storage.PathLike) -> PolygonStipple:
    data = storage.read_bytes(path, MAX_BYTES)
    try:
        if data.startswith(_IMAGE_MARKS):
            return PolygonStipple.from_tile(_read_image(data)[::-1])
        return notations.read(storage.decode(data))
    except Error as error:
        raise InvalidValueError(f"{path}: {error}") from None


def save(stipple: PolygonStipple, path: storage.PathLike, format: str | None = None) -> None:
    file = storage.as_path(path)
    storage.write_whole(file, encode(stipple, format or file.suffix[1:], file.stem))


def encode(stipple: PolygonStipple, format: str, name: str = "stipple") -> bytes:
    kind = canonical_format(format)
    if kind != "png":
        return notations.write(stipple, kind, name).encode()
    return storage.encode_png(~stipple.to_array())


def canonical_format(format: str) -> str:
    word = str(format).lower()
    word = ALIASES.get(word, word)
    if word not in FORMATS:
        raise InvalidValueError(
            f"cannot write a mask as {describe(format)}; use one of: {', '.join(FORMATS)}"
        )
    return word


def _read_image(data: bytes) -> Bools:
    """Top row first. Dark, opaque pixels are drawn."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image = Image.open(io.BytesIO(data), formats=("PNG", "PPM", "BMP", "GIF"))
        check_tile_size(*image.size)  # before any pixel is decoded
        if image.mode.startswith("I"):  # 16 bits, which convert() would clip and not scale
            return np.asarray(image) < 0x8000
        grey, alpha = np.asarray(image.convert("RGBA").convert("LA")).transpose(2, 0, 1)
    except Error:
        raise
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise InvalidValueError(f"the image is damaged or far too large ({error})") from None
    return (grey < 128) & (alpha >= 128)
