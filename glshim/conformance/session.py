"""One ``glshim check``, apart from its printing: which cases, on which drivers, with what result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from glshim.conformance import baseline, fuzz
from glshim.conformance.results import Result, Run
from glshim.conformance.runner import TIMEOUT, Pool
from glshim.conformance.scenes import Case, load, load_suite
from glshim.conformance.scenes.files import check_unique
from glshim.conformance.worker import Setup
from glshim.errors import InvalidValueError
from glshim.storage import write_whole


@dataclass
class Plan:
    cases: list[Case]
    whole_suite: bool
    known: list[baseline.Known]
    fuzzed: list[fuzz.Scene] = field(default_factory=list)
    timeout: float = TIMEOUT


def select(files: Sequence[Path], pattern: str | None, extra: list[Case]) -> list[Case]:
    """The cases of the files, or of the suite, that match a glob; failing that, that contain it."""
    cases = [case for file in dict.fromkeys(files) for case in load(file)] or load_suite()
    if pattern is not None:
        features = ", ".join(dict.fromkeys(case.feature for case in cases))
        matching = [case for case in cases if fnmatchcase(case.name, pattern)]
        cases = matching or [case for case in cases if pattern in case.name]
        if not cases and not extra:
            raise InvalidValueError(f"no case matches {pattern!r}; names start with: {features}")
    check_unique(cases + extra)
    return cases + extra


def execute(plan: Plan, setup: Setup, runs: list[Run], advance: Callable[[], object]) -> None:
    """Append this driver's run to `runs`. If interrupted, it stays there, incomplete."""
    with closing(Pool(setup, len(plan.cases), plan.timeout)) as pool:
        run = Run(pool.driver, setup.driver, setup.target, complete=False)
        runs.append(run)
        try:
            for result in pool.play(plan.cases):
                run.results.append(result)
                advance()
            run.complete = True
        finally:
            order = {case.name: index for index, case in enumerate(plan.cases)}
            run.results.sort(key=lambda result: order[result.name])
            baseline.apply(run, plan.known, plan.whole_suite)
        _shrink_failures(plan, run, pool)


def _shrink_failures(plan: Plan, run: Run, pool: Pool) -> None:
    """Write one small scene for each cause that fuzzing found."""
    scenes = {f"fuzz/{scene['name']}": scene for scene in plan.fuzzed}
    examples: dict[str | None, Result] = {}
    for result in run.results:
        if result.failed and result.name in scenes and result.diagnosis != "hang":
            examples.setdefault(result.diagnosis, result)
    for cause, result in examples.items():

        def still_fails(scene: fuzz.Scene, cause: str | None = cause) -> bool:
            return next(pool.play([fuzz.to_case(scene)])).diagnosis == cause

        small = fuzz.shrink(scenes[result.name], still_fails)
        driver = "".join(letter if letter.isalnum() else "-" for letter in run.driver.family)
        path = f"fuzz-{driver}-{small['name']}.toml"
        write_whole(path, f"# {cause}\n{fuzz.to_toml(small)}".encode())
        result.file = path
        run.shrunk.append(f"{path}: {cause}")
