"""What is timed as a whole process: importing, and the conformance suite."""

import subprocess
import sys

from harness import Row, race


def python(*arguments):
    return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def measure():
    times = race(python("-c", "import glshim"), python("-c", "import numpy"), rounds=20)
    yield Row("`import glshim`", "`import numpy`", *times, 1.3)
    (suite,) = race(python("-m", "glshim", "check"), rounds=1)
    yield Row("`glshim check`", "the budget", suite, 20, 1)
