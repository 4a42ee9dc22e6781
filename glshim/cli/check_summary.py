"""What ``glshim check`` prints. Names go in as `Text`, never as markup."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from glshim.conformance.reports import summary
from glshim.conformance.results import VERDICTS, Run
from glshim.errors import printable


def print_summary(runs: list[Run], pictures: Path | None) -> None:
    console = Console(highlight=False)

    def say(line: str = "", style: str = "") -> None:
        console.print(Text(printable(line), style), soft_wrap=True)

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for title in ("feature", *(run.driver.family for run in runs)):
        table.add_column(Text(printable(title)), overflow="fold")
    for feature, tallies in summary.by_feature(runs).items():
        table.add_row(Text(printable(feature)), *map(_cell, tallies))
    console.print(table)

    for run in runs:
        say(f"{run.driver.renderer}, {run.driver.version}", "bold")
        for cause, results in summary.by_cause(run):
            example = results[0]
            status, style = ("known", "yellow") if example.known else ("NEW", "bold red")
            say(f"{len(results):5}  {cause} ({status})", style)
            if not example.known or len(run.results) < 100:
                say(f"{'':7}{example.name}: {example.detail.strip().splitlines()[-1]}", "dim")
                if example.expected:
                    say(f"{'':7}expected  {example.expected}", "dim")
                    say(f"{'':7}observed  {example.observed}", "dim")
        for entry in run.unexpected_passes:
            say(f"Unexpected pass: {entry}", "cyan")
        for entry in run.shrunk:
            say(f"Shrunk to {entry}")
        counts, new = summary.tally(run.results), len(run.new_failures)
        totals = ", ".join(
            f"{counts[verdict]} {verdict}" for verdict in VERDICTS if counts[verdict]
        )
        outcome = f"New failures: {new}." if new else "No new failures."
        state = "" if run.complete else " Interrupted."
        say(f"{totals or 'No results'}. {outcome}{state}", "bold red" if new else "bold green")
        say()
    if any(result.pictures for run in runs for result in run.results):
        say(f"Pictures: {pictures}" if pictures else "For pictures, add --html report.html")


def _cell(counts: Counter[str]) -> Text:
    passed, failed = counts["exact"] + counts["tolerated"], counts["fail"] + counts["crash"]
    parts = []
    if failed:
        parts.append(Text(f"✗ {failed} of {failed + passed} fail", "red"))
    elif passed:
        parts.append(Text(f"✓ {passed} pass", "green"))
    if counts["skip"]:
        parts.append(Text(f"{counts['skip']} skipped", "dim"))
    return Text(", ").join(parts)
