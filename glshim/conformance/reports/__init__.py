"""Results as JSON, JUnit XML and HTML."""

from glshim.conformance.reports.data import to_json, to_junit
from glshim.conformance.reports.page import to_html

__all__ = ["to_html", "to_json", "to_junit"]
