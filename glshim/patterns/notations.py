"""Polygon masks as text: XBM, plain PBM, C and Python arrays, hex digits and text art.

Pillow reads XBM and PBM too, but not with the comments and capitals that people write.
"""

from __future__ import annotations

import re
import textwrap

import numpy as np

from glshim.errors import InvalidValueError, describe
from glshim.patterns.masks import MASK_BYTES, check_tile_size
from glshim.patterns.polygon import PolygonStipple

_ON, _OFF = "#Xx*@1█", ".-_0·"
_C_COMMENT = re.compile(r"/\*.*?(\*/|\Z)|//[^\n]*", re.DOTALL)
_HASH_COMMENT = re.compile(r"#[^\n]*")
_INTEGER = re.compile(r"(-?)(0x[0-9a-f]{1,16}|0b[01]{1,64}|\d{1,20})[ul]*", re.IGNORECASE)


def read(text: str) -> PolygonStipple:
    code = _C_COMMENT.sub(" ", text)
    if re.search(r"#\s*define\s+\w*width\b", code, re.IGNORECASE) and re.search(
        r"(?i)bits\s*\[", code
    ):
        return _read_xbm(code)
    bare = _HASH_COMMENT.sub(" ", code).strip()
    if re.match(r"[Pp]1\s", bare):
        return _read_pbm(_HASH_COMMENT.sub(" ", text))
    if re.search(r"[,{(\[]|0[xX][0-9a-fA-F]{2}|\\x", bare):
        return _read_array(bare)
    digits = "".join(bare.split())
    # 16x16 text art in 0 and 1 is as long as a mask in hex, but it is square.
    art = set(digits) <= set("01") and {len(row) for row in bare.split()} <= {1, 8, 16, 32}
    if re.fullmatch(r"[0-9a-fA-F]+", digits) and not art:
        if len(digits) != 2 * MASK_BYTES:
            raise InvalidValueError(f"a mask in hex has 256 digits, but this has {len(digits)}")
        return PolygonStipple(bytes.fromhex(digits))
    return _read_art(code)


def write(stipple: PolygonStipple, kind: str, name: str) -> str:
    data, rows = bytes(stipple), stipple.to_array()[::-1]
    name = re.sub(r"\W|^(?=\d)", "_", name, flags=re.ASCII)
    if kind == "c":
        head = f"/* 32x32, bottom row first */\nstatic const GLubyte {name}[128]"
        return f"{head} = {{\n{_listing(data)}\n}};\n"
    if kind == "py":
        return f"# 32x32, bottom row first\n{name} = bytes([\n{_listing(data)}\n])\n"
    if kind == "xbm":
        head = (
            f"#define {name}_width 32\n#define {name}_height 32\nstatic unsigned char {name}_bits[]"
        )
        return f"{head} = {{\n{_listing(np.packbits(rows, bitorder='little').tobytes())}\n}};\n"
    if kind == "hex":
        return data.hex() + "\n"
    head, marks = ("P1\n32 32\n", "01") if kind == "pbm" else ("", ".#")
    return head + "".join("".join(marks[bit] for bit in row) + "\n" for row in rows.tolist())


def _listing(data: bytes) -> str:
    words = " ".join(f"0x{byte:02X}," for byte in data)
    return textwrap.indent(textwrap.fill(words, 48), "    ")


def _read_xbm(code: str) -> PolygonStipple:
    """Top row first, least significant bit leftmost."""
    sizes = [
        re.search(rf"(?i)#\s*define\s+\w*{side}\s+(\w+)", code) for side in ("width", "height")
    ]
    if not (sizes[0] and sizes[1]):
        raise InvalidValueError("an XBM file must define its width and its height")
    width, height = _integer(sizes[0][1]), _integer(sizes[1][1])
    check_tile_size(width, height)
    unit = 2 if re.search(r"(?i)\bshort\b", code) else 1  # X10 bitmaps have 16-bit words
    values, count = _numbers(_HASH_COMMENT.sub(" ", code)), -(-width // (8 * unit)) * height
    if len(values) != count or not all(0 <= value < 256**unit for value in values):
        raise InvalidValueError(
            f"a {width}x{height} XBM has {count} values of {8 * unit} bits, got {len(values)}: "
            f"{describe(values)}"
        )
    rows = np.array(values, f"<u{unit}").view(np.uint8).reshape(height, -1)
    return PolygonStipple.from_tile(np.unpackbits(rows, axis=1, bitorder="little")[::-1, :width])


def _read_pbm(text: str) -> PolygonStipple:
    found = re.fullmatch(r"\s*[Pp]1\s+(\d{1,9})\s+(\d{1,9})\s([01\s]*)", text)
    if not found:
        raise InvalidValueError("a plain PBM file is P1, a width, a height, and then 0s and 1s")
    width, height, bits = int(found[1]), int(found[2]), "".join(found[3].split())
    check_tile_size(width, height)
    if len(bits) != width * height:
        raise InvalidValueError(
            f"a {width}x{height} PBM has {width * height} pixels, not {len(bits)}"
        )
    return PolygonStipple.from_tile(np.array(list(map(int, bits))).reshape(height, width)[::-1])


def _read_array(code: str) -> PolygonStipple:
    """128 bytes or 32 row words, already in GL's order."""
    strings = re.findall(r"""(?:"([^"\n]*)"|'([^'\n]*)')""", code)
    literal = "".join(double + single for double, single in strings)
    if re.fullmatch(r"(\\x[0-9a-fA-F]{2})+", literal) or "fromhex" in code:
        digits = "".join(literal.replace("\\x", "").split())
        if re.fullmatch(r"([0-9a-fA-F]{2})+", digits):
            return PolygonStipple(bytes.fromhex(digits))
    values = _numbers(code)
    if len(values) == 32 and max(values) < 256 and not re.search(r"(?i)0x[0-9a-f]{3}", code):
        raise InvalidValueError("found 32 bytes, but a mask is 128 bytes or 32 words of 32 bits")
    if len(values) == MASK_BYTES:  # Java's bytes are signed
        values = [value + 256 if -128 <= value < 0 else value for value in values]
    if len(values) == 32 * 32:
        return PolygonStipple(np.array(values, object).reshape(32, 32).tolist())
    return PolygonStipple(values or b"")


def _numbers(code: str) -> list[int]:
    """The items of the one list of integers in the code."""
    code = re.sub(r"\((GL)?u?byte\)", "", code)
    innermost = re.findall(r"[{(\[]([^{}()\[\]]*)[})\]]", code)
    lists = [items for items in innermost if "," in items] or innermost[-1:] or [code]
    words = [word for items in lists for word in items.replace(",", " ").split()]
    return [_integer(word) for word in words]


def _integer(word: str) -> int:
    found = _INTEGER.fullmatch(word)
    if not found or re.fullmatch(r"0\d+", found[2]):  # octal in C, an error in Python
        raise InvalidValueError(f"expected an integer such as 0xAA or 170, got {describe(word)}")
    return int(found[1] + found[2], 0)


def _read_art(text: str) -> PolygonStipple:
    """Top row first. A line that starts with ``#``, ``;`` or ``%`` and holds words is a comment."""
    rows, drawn = [], []
    for number, line in enumerate(text.splitlines(), 1):
        row = "".join(line.split())
        other = next((mark for mark in row if mark not in _ON + _OFF), None)
        if other and not re.match(r"\s*(#+\s|#+[A-Za-z]{2}|[;%])", line):
            raise InvalidValueError(
                f"line {number} has {other!r}, so this is no mask that glshim reads; in text art, "
                "use # for drawn pixels and . for the others"
            )
        if row and not other:
            drawn.append(line)
            rows.append([mark in _ON for mark in row])
            if len(rows[-1]) != len(rows[0]):
                raise InvalidValueError(
                    f"line {number} has {len(row)} pixels, but the first row has {len(rows[0])}"
                )
    if all(map(all, rows)) and len({line.rstrip() for line in drawn}) > 1:
        raise InvalidValueError("spaces are not pixels in text art; use . for those not drawn")
    if not rows:
        raise InvalidValueError("there is no mask in this file")
    return PolygonStipple.from_tile(rows[::-1])
