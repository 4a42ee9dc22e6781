"""The groupings and phrases that every report shares."""

from __future__ import annotations

import glob
import shlex
from collections import Counter

from glshim.conformance.results import Result, Run


def tally(results: list[Result]) -> Counter[str]:
    return Counter(result.verdict for result in results)


def by_feature(runs: list[Run]) -> dict[str, list[Counter[str]]]:
    """For each feature, each run's verdicts."""
    features = sorted({result.feature for run in runs for result in run.results})
    return {
        feature: [tally([r for r in run.results if r.feature == feature]) for run in runs]
        for feature in features
    }


def by_cause(run: Run) -> list[tuple[str, list[Result]]]:
    """The failures: causes with a new one first, then the most frequent."""
    groups: dict[str, list[Result]] = {}
    for result in sorted(run.results, key=lambda result: result.known):
        if result.failed:
            groups.setdefault(result.diagnosis or "", []).append(result)
    return sorted(groups.items(), key=lambda group: (group[1][0].known, -len(group[1])))


def rerun_command(run: Run, result: Result) -> str:
    words = ["glshim", "check"]
    if run.choice:
        words += ["--driver", run.choice]
    if run.target != "native":
        words += ["--target", run.target]
    if run.driver.profile != "compat":
        words += ["--profile", run.driver.profile]
    if result.feature == "fuzz" and not result.file:
        _, seed, number = result.name.split("-")
        words += ["--fuzz", str(int(number) + 1), "--seed", seed]
    return shlex.join([*words, "-k", glob.escape(result.name), *filter(None, [result.file])])
