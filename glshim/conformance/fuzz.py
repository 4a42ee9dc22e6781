"""Random scenes, and shrinking one that fails to a small scene file."""

from __future__ import annotations

import json
import random
from collections.abc import Callable, Iterator
from typing import Any

from glshim.conformance.scenes import Case, parse
from glshim.model.inputs import LINE_MODES, POLYGON_MODES

Scene = dict[str, Any]
MAX_SCENES = 10_000


def random_scenes(count: int, seed: int) -> list[Scene]:
    """Scene n of a seed is the same, however many are asked for."""
    return [_scene(f"seed-{seed}-{number}") for number in range(count)]


def to_toml(scene: Scene) -> str:
    values = {key: json.dumps(value) for key, value in scene.items()}
    if "pattern" in scene:
        values["pattern"] = f"0x{scene['pattern']:04X}"
    lines = "".join(f"{key} = {value}\n" for key, value in values.items())
    return f'format = 1\nfeature = "fuzz"\n\n[[case]]\n{lines}'


def to_case(scene: Scene) -> Case:
    return parse(to_toml(scene), "fuzz")[0]


def shrink(scene: Scene, still_fails: Callable[[Scene], bool]) -> Scene:
    """Take simplifications for as long as one of them keeps the failure."""
    while simpler := next(filter(still_fails, _simplifications(scene)), None):
        scene = simpler
    return scene


def _scene(name: str) -> Scene:
    rng = random.Random(name)
    size = [rng.choice((64, 96, 127)), rng.choice((50, 64, 97))]
    scene: Scene = {"name": name, "size": size}
    if rng.random() < 0.8:
        count = rng.randint(2, 12)
        scene |= {
            "section": "14.5.2",
            "draw": rng.choice(list(LINE_MODES.values())),
            "factor": rng.choice((1, 1, 2, 3, 5)),
            "pattern": rng.choice((0x00FF, 0x0F0F, 0x1C47, rng.getrandbits(16))),
            "width": rng.choice((1, 1, 1, 2, 3, 6)),
        }
    else:
        count = rng.randint(3, 7)
        triangles = [mode for mode in POLYGON_MODES.values() if "triangle" in mode]  # always convex
        scene |= {
            "section": "14.6.2",
            "draw": rng.choice(triangles),
            "mask": f"noise-{rng.randrange(1000)}",
        }
    grid, reach = rng.choice((1, 2, 4, 256)), rng.choice((3, 12, 40))
    points = [[rng.uniform(0, side) for side in size]]
    while len(points) < count:
        points.append([value + rng.uniform(-reach, reach) for value in points[-1]])
    return scene | {
        "vertices": [[round(value * grid) / grid for value in point] for point in points],
        "submit": rng.choice(("immediate", "arrays", "elements", "buffer", "list")),
        "target": rng.choice(("window", "framebuffer")),
    }


def _simplifications(scene: Scene) -> Iterator[Scene]:
    for key in ("submit", "target", "width", "factor", "size"):
        if key in scene:
            yield {name: value for name, value in scene.items() if name != key}
    if scene.get("pattern", 0x00FF) != 0x00FF:
        yield scene | {"pattern": 0x00FF}
    points = scene["vertices"]
    for run in (4, 2, 1):
        for index in range(len(points) - run + 1 if len(points) - run >= 2 else 0):
            yield scene | {"vertices": points[:index] + points[index + run :]}
    for index, point in enumerate(points):
        for grid in (1, 2, 4):
            rounded = [round(value * grid) / grid for value in point]
            if rounded == point:
                break
            yield scene | {"vertices": [*points[:index], rounded, *points[index + 1 :]]}
