"""Real GL: the library, contexts, and the validated stipple calls."""
