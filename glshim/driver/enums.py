"""The GL constants that this package needs, so that it works without PyOpenGL loaded."""

VENDOR, RENDERER, VERSION, EXTENSIONS = range(0x1F00, 0x1F04)
NUM_EXTENSIONS = 0x821D
CONTEXT_FLAGS, FORWARD_COMPATIBLE_BIT = 0x821E, 0x1
CONTEXT_PROFILE_MASK, CORE_BIT = 0x9126, 0x1
SUBPIXEL_BITS, MAX_SAMPLES = 0x0D50, 0x8D57
ALIASED_LINE_WIDTH_RANGE, SMOOTH_LINE_WIDTH_RANGE = 0x846E, 0x0B22

LINE_STIPPLE, LINE_STIPPLE_PATTERN, LINE_STIPPLE_REPEAT = range(0x0B24, 0x0B27)
POLYGON_MODE, POLYGON_STIPPLE = 0x0B40, 0x0B42
BACK, FRONT_AND_BACK, FILL = 0x0405, 0x0408, 0x1B02
RGBA, UNSIGNED_BYTE = 0x1908, 0x1401

_STORE_FIELDS = ("swap_bytes", "lsb_first", "row_length", "skip_rows", "skip_pixels", "alignment")
PIXEL_STORE = {
    "unpack": dict(zip(_STORE_FIELDS, range(0x0CF0, 0x0CF6), strict=True)),
    "pack": dict(zip(_STORE_FIELDS, range(0x0D00, 0x0D06), strict=True)),
}
PIXEL_BUFFER = {"pack": 0x88EB, "unpack": 0x88EC}
PIXEL_BUFFER_BINDING = {"pack": 0x88ED, "unpack": 0x88EF}
