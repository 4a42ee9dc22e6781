"""Legacy PyOpenGL programs: checked stipple functions, the script runner, and repair."""
