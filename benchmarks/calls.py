"""The validated calls against PyOpenGL's unchecked ones. Each pairing needs its own process."""

import json
import os
import subprocess
import sys
import timeit

from harness import Row, race

CALLS = 20_000


def measure(peer_python):
    old, new = "PyOpenGL 3.1.10, accelerated", "PyOpenGL 4.0.0a8, accelerated"
    for python, path, peer, limits in (
        (sys.executable, "native", old, (1 / 8, 1 / 5)),
        (peer_python, "native", new, (1, 1)),
        (sys.executable, "ctypes", old, (1,)),
    ):
        environment = os.environ | {"GLSHIM_NATIVE": str(int(path == "native"))}
        times = json.loads(subprocess.check_output([python, __file__, path], env=environment))
        for name, pair, limit in zip(
            ("line_stipple", "polygon_stipple"), times, limits, strict=False
        ):
            yield Row(f"`{name}`, {path} path", peer, *pair, limit)


def time_calls(path):
    from OpenGL import GL, acceleratesupport

    import glshim
    from glshim.driver import native

    assert acceleratesupport.ACCELERATE_AVAILABLE
    assert native.is_in_use() == (path == "native")

    def loop(function, arguments):
        timer = timeit.Timer(
            f"call({arguments})", globals={"call": function, "mask": bytes(range(128))}
        )
        return lambda: timer.timeit(CALLS)

    with glshim.headless(8, 8):
        for ours, theirs, arguments in (
            (glshim.line_stipple, GL.glLineStipple, "2, 0x00FF"),
            (glshim.polygon_stipple, GL.glPolygonStipple, "mask"),
        ):
            yield [
                seconds / CALLS
                for seconds in race(loop(ours, arguments), loop(theirs, arguments), rounds=15)
            ]


if __name__ == "__main__":
    print(json.dumps(list(time_calls(sys.argv[1]))))
