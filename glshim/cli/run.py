from __future__ import annotations

import click

from glshim.legacy.launch import launch


@click.command(context_settings={"ignore_unknown_options": True, "allow_interspersed_args": False})
@click.option("--repair", is_flag=True, help="Draw the specification's stipple on any driver.")
@click.argument(
    "program",
    nargs=-1,
    required=True,
    type=click.UNPROCESSED,
    metavar="(SCRIPT | -m MODULE) [ARG]...",
)
def run(repair: bool, program: tuple[str, ...]) -> None:
    """Run an unmodified PyOpenGL program with its stipple calls checked."""
    launch(program, repair)
