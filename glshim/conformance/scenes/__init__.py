"""Scene files: cases as TOML, checked and expanded into steps. See docs/scenes.md."""

from glshim.conformance.scenes.cases import Case
from glshim.conformance.scenes.files import data_folder, load, load_suite, parse
from glshim.conformance.scenes.steps import Draw, Step

__all__ = ["Case", "Draw", "Step", "data_folder", "load", "load_suite", "parse"]
