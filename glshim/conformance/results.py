"""What a run produces."""

from __future__ import annotations

from dataclasses import dataclass, field

from glshim.arrays import Bytes
from glshim.driver.info import DriverInfo

VERDICTS = ("exact", "tolerated", "fail", "crash", "skip")


@dataclass
class Result:
    name: str
    feature: str
    section: str
    verdict: str
    diagnosis: str | None = None
    """The cause of a failure or a crash."""
    allowance: str | None = None
    """What in the specification lets a tolerated case pass."""
    detail: str = ""
    expected: str = ""
    observed: str = ""
    file: str | None = None
    known: bool = False
    """A baseline lists this failure."""
    pictures: tuple[Bytes, Bytes] | None = field(default=None, compare=False, repr=False)
    """The model's and the driver's, of a drawing that failed."""

    @property
    def failed(self) -> bool:
        return self.verdict in ("fail", "crash")


@dataclass
class Run:
    """One driver's results, in the order of the cases."""

    driver: DriverInfo
    choice: str | None
    """The value of ``--driver`` that selected it."""
    target: str
    results: list[Result] = field(default_factory=list)
    complete: bool = True
    unexpected_passes: list[str] = field(default_factory=list)
    shrunk: list[str] = field(default_factory=list)
    """The scene files written for failures that fuzzing found, each with its cause."""

    @property
    def new_failures(self) -> list[Result]:
        return [result for result in self.results if result.failed and not result.known]
