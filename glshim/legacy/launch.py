"""Starting a script under the checks, in an interpreter of its own."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn


def launch(arguments: Sequence[str], repair: bool) -> NoReturn:
    """Become ``python ARGUMENTS``: argv, exit status and tracebacks are then Python's own."""
    paths = [str(Path(__file__).with_name("startup"))]
    if "PYTHONPATH" in os.environ:
        paths.append(os.environ["PYTHONPATH"])
    mode = "repair" if repair else "check"
    environment = os.environ | {"GLSHIM_RUN": mode, "PYTHONPATH": os.pathsep.join(paths)}
    command = [sys.executable, *arguments]
    if sys.platform == "win32":  # where exec would return to the shell at once
        sys.exit(subprocess.call(command, env=environment))
    os.execve(sys.executable, command, environment)
