"""The renderer's public face: arguments in, the model's geometry out to the pipeline."""

from __future__ import annotations

from dataclasses import replace
from types import TracebackType
from typing import Any

import numpy as np

from glshim.arrays import Floats
from glshim.errors import InvalidValueError
from glshim.model import aliased, inputs
from glshim.model.assembly import Segments
from glshim.model.diamond import whole_width
from glshim.model.geometry import Geometry
from glshim.model.inputs import Viewport
from glshim.patterns import LineStipple, PolygonStipple
from glshim.patterns.line import as_line_stipple
from glshim.patterns.polygon import as_polygon_stipple
from glshim.portable import records
from glshim.portable.guest import Host
from glshim.portable.pipeline import Pipeline
from glshim.portable.snippets import mask_rows

_MAX_SCALE = 16
_WHITE = (1, 1, 1, 1)


class Renderer:
    """Draws the model's stipple on the current context: GL 3.3 of either profile, or ES 3.0.

    Depth test, blending, scissor and stencil are the caller's. All other state is put back.
    """

    def __init__(self) -> None:
        self._pipeline = Pipeline()

    def __enter__(self) -> Renderer:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self.close()

    def close(self) -> None:
        """Delete the renderer's GL objects. Its context must be current."""
        self._pipeline.close()

    def draw_lines(
        self,
        vertices: Any,
        mode: str | int = "line_strip",
        stipple: LineStipple | None = None,
        width: float = 1,
        color: Any = _WHITE,
        *,
        smooth: bool = False,
        counts: Any = None,
        matrix: Any = None,
        scale: float = 1,
    ) -> None:
        """Draw what `model.draw_lines` gives.

        Without `matrix`, vertices are window x, y and optionally depth in 0..1. `color` is RGB
        or RGBA, once or for each vertex. `smooth` puts coverage in alpha, for the caller to
        blend. `scale` multiplies the dashes' length and width.
        """
        geometry = Geometry.checked(
            vertices, mode, inputs.LINE_MODES, counts=counts, matrix=matrix, window_columns=(2, 3)
        )
        self._lines(geometry, stipple, width, color, smooth, scale)

    def draw_polygons(
        self,
        vertices: Any,
        mode: str | int = "triangles",
        stipple: PolygonStipple | None = None,
        color: Any = _WHITE,
        *,
        polygon_mode: str | int = "fill",
        edge_flags: Any = None,
        line_stipple: LineStipple | None = None,
        width: float = 1,
        smooth: bool = False,
        counts: Any = None,
        matrix: Any = None,
        scale: float = 1,
    ) -> None:
        """Draw what `model.draw_polygons` gives, within the driver's own polygon coverage."""
        geometry = Geometry.checked(
            vertices,
            mode,
            inputs.POLYGON_MODES,
            counts=counts,
            edge_flags=edge_flags,
            matrix=matrix,
            window_columns=(2, 3),
        )
        kind = inputs.check_choice(polygon_mode, inputs.FILL_MODES, "polygon_mode")
        mask = as_polygon_stipple(stipple)
        if kind == "fill":
            self._fill(geometry, mask, color, scale)
        else:
            self._lines(geometry, line_stipple, width, color, smooth, scale, points=kind == "point")

    def _lines(
        self,
        geometry: Geometry,
        stipple: object,
        width: float,
        color: Any,
        smooth: bool,
        scale: float,
        points: bool = False,
    ) -> None:
        dash, colors = as_line_stipple(stipple), _check_colors(color, len(geometry.vertices))
        scale = inputs.check_positive(scale, "scale", _MAX_SCALE)
        width = inputs.check_positive(width, "width", inputs.MAX_WIDTH / scale) * scale
        host = self._pipeline.host()
        if 0 in host.viewport[2:]:  # as in a minimised window
            return
        plain = geometry.matrix is None and geometry.vertices.shape[1] == 2 and colors.ndim == 1
        attributes = None if plain else np.broadcast_to(colors, (len(geometry.vertices), 4))
        if geometry.is_lines:
            segments = geometry.segments(host.viewport, attributes)
        else:
            polygons = geometry.polygons(host.viewport, attributes)
            segments = polygons.culled(*host.culled_windings()).outline()
        if points:
            segments, dash, width, smooth = _dots(segments), LineStipple(), 1, False

        period = max(1, round(16 * dash.factor * scale))
        width = width if smooth else whole_width(width)
        uniforms: dict[str, Any] = {"u_color": colors} if plain else {}
        if plain and not smooth and period == 16 * dash.factor and _image_is_faster(host, segments):
            image = aliased.rasterize(
                host.viewport[2:], segments, dash, int(width), host.viewport[:2]
            )
            self._pipeline.draw_image(host, image, uniforms)
            return
        uniforms |= {"u_width": float(width), "u_factor": period / 16, "u_pattern": dash.pattern}
        if smooth:
            batches = records.smooth(segments, host.viewport, width, period)
        else:
            batches = records.aliased(segments, host.viewport, int(width), dash.pattern, period)
        self._pipeline.draw_records(host, "smooth" if smooth else "aliased", batches, uniforms)

    def _fill(self, geometry: Geometry, mask: PolygonStipple, color: Any, scale: float) -> None:
        colors = _check_colors(color, len(geometry.vertices))
        uniforms = {
            "u_rows": mask_rows(mask),
            "u_scale": inputs.check_positive(scale, "scale", _MAX_SCALE),
        }
        host = self._pipeline.host()
        if 0 in host.viewport[2:]:
            return
        if geometry.matrix is None:
            geometry = _in_clip_coordinates(geometry, host.viewport)
        polygons = geometry.unclipped_polygons(np.broadcast_to(colors, (len(geometry.vertices), 4)))
        self._pipeline.draw_records(host, "fill", records.filled(polygons.triangles()), uniforms)


def _image_is_faster(host: Host, segments: Segments) -> bool:
    """A software driver draws one picture of a dense scene sooner than its thin triangles."""
    count = len(segments.reset)
    if count < 100 or not host.is_software or host.overdraw_shows:
        return False
    sample = slice(None, None, count // 100)
    length = np.abs(segments.end[sample] - segments.start[sample]).max(axis=1).mean()
    # Measured on llvmpipe, in what one pixel of the picture costs.
    return count * (120 + 6 * length) > host.viewport.width * host.viewport.height


def _check_colors(color: Any, count: int) -> Floats:
    colors = inputs.check_numbers(color, "color", 1e30)
    if colors.shape not in ((3,), (4,), (count, 3), (count, 4)):
        raise InvalidValueError(
            f"color must be RGB or RGBA in 0..1, once or for each of the {count} vertices, "
            f"got shape {colors.shape}"
        )
    if colors.shape[-1] == 3:
        colors = np.concatenate([colors, np.ones((*colors.shape[:-1], 1))], axis=-1)
    return colors


def _in_clip_coordinates(geometry: Geometry, viewport: Viewport) -> Geometry:
    x, y, width, height = viewport
    depth = (2, -1) if geometry.vertices.shape[1] == 3 else (0, 0)
    matrix = [
        [2 / width, 0, 0, -2 * x / width - 1],
        [0, 2 / height, 0, -2 * y / height - 1],
        [0, 0, *depth],
        [0, 0, 0, 1],
    ]
    return replace(geometry, matrix=np.array(matrix))


def _dots(edges: Segments) -> Segments:
    """For polygon mode POINT: segments that light just the pixel where each edge begins."""
    start = edges.start.copy()
    start[:, :2] = np.floor(start[:, :2]) + 0.5
    end = start.copy()
    end[:, 0] += 1
    return edges._replace(start=start, end=end)
