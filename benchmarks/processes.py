"""What is timed as a whole process: importing, and the conformance suite."""

import compileall
import subprocess
import sys
from pathlib import Path

from harness import Row, race

import glshim


def python(*arguments):
    return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)


def measure():
    compileall.compile_dir(Path(glshim.__file__).parent, quiet=1)  # as pip does on install
    times = race(python("-c", "import glshim"), python("-c", "import numpy"), rounds=20)
    yield Row("`import glshim`", "`import numpy`", *times, 1.3)
    (suite,) = race(python("-m", "glshim", "check"), rounds=1)
    yield Row("`glshim check`", "the budget", suite, 20, 1)
