"""The one rule by which numbers are rounded for people.

An uncertainty keeps two significant digits, and its value ends at the same decimal place. No value gets more
than seven digits: an uncertainty finer than that is rounded up at the last of them. A value with no
uncertainty keeps up to six digits.
"""

import math

UNCERTAINTY_DIGITS = 2
MOST_DIGITS = 7
EXACT_DIGITS = 6
_FIXED_POINT_EXPONENTS = range(-5, 7)
_FIXED_POINT_DECIMALS = 9


def decimals_for(value: float, uncertainty: float) -> int:
    """The decimal place at which `value` ends; negative for tens, hundreds and so on."""
    decimals = UNCERTAINTY_DIGITS - 1 - _exponent(uncertainty, UNCERTAINTY_DIGITS)
    if value == 0:
        return decimals
    return min(decimals, MOST_DIGITS - 1 - _exponent(value, MOST_DIGITS))


def at_decimals(value: float, decimals: int) -> str:
    """`value` ending at a decimal place, with a true minus sign and never as −0."""
    rounded = round(value, decimals) + 0.0
    if rounded == 0:
        return f"{0:.{max(decimals, 0)}f}" if decimals < MOST_DIGITS else "0"
    exponent = _exponent(rounded, 15)
    if exponent in _FIXED_POINT_EXPONENTS or 0 < decimals <= _FIXED_POINT_DECIMALS:
        return f"{rounded:.{max(decimals, 0)}f}".replace("-", "−")
    return f"{rounded:.{max(exponent + decimals, 0)}e}".replace("e-0", "e-").replace("-", "−")


def significant(value: float, digits: int = EXACT_DIGITS) -> str:
    """Up to `digits` significant digits, without trailing zeros after the point."""
    mantissa, e, exponent = at_decimals(value, digits - 1 - _exponent(value, digits)).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def with_uncertainty(value: float, uncertainty: float | None) -> tuple[str, str]:
    """The value and its uncertainty as they are shown; the second is empty where there is none.

    >>> with_uncertainty(18.368, 0.1001)
    ('18.37', '0.10')
    """
    if not uncertainty or not math.isfinite(uncertainty):
        return significant(value), ""
    decimals = decimals_for(value, uncertainty)
    if decimals < decimals_for(0, uncertainty):
        unit = 10.0**-decimals
        uncertainty = max(math.ceil(round(uncertainty / unit, 6)), 1) * unit
    return at_decimals(value, decimals), at_decimals(uncertainty, decimals)


def _exponent(value: float, digits: int) -> int:
    """The power of ten of the first digit once rounded, so that 0.0996 to two digits counts as 0.10."""
    return int(f"{value:.{digits - 1}e}".partition("e")[2])
