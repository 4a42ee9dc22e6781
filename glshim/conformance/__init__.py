"""The conformance suite: scenes, judge, diagnosis, runner and reports."""
