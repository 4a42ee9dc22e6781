"""What a case runs on: the driver itself, or one of glshim's ways of drawing over it."""
