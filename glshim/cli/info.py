from __future__ import annotations

import importlib.metadata

import click

import glshim
from glshim.driver import native
from glshim.driver.context import PROFILES, surface_of
from glshim.driver.info import driver_info
from glshim.errors import printable


@click.command()
def info() -> None:
    """Print the driver and what it supports."""
    rows = {"glshim": glshim.__version__, "PyOpenGL": importlib.metadata.version("PyOpenGL")}
    rows["validated calls"] = "native (C)" if native.is_in_use() else "ctypes"
    problems = []
    for profile in PROFILES:
        try:
            with glshim.headless(16, 16, profile) as context:
                driver, system = driver_info(), surface_of(context).name
        except glshim.ContextError as error:
            problems.append(error)
            rows[f"{profile} profile"] = "not available"
            continue
        if "renderer" not in rows:
            rows |= {
                "renderer": driver.renderer,
                "vendor": driver.vendor,
                "contexts through": system,
                "subpixel bits": str(driver.subpixel_bits),
                "widest line": f"{driver.max_line_width:g} (smooth: {driver.max_smooth_line_width:g})",
                "most samples": str(driver.max_samples),
            }
        stipple = "has stipple" if driver.profile == "compat" else "needs glshim.portable"
        rows[f"{profile} profile"] = f"{driver.version}: {stipple}"
    if len(problems) == len(PROFILES):
        raise problems[0]
    for name, value in rows.items():
        click.echo(f"{name:18}{printable(value)}")
