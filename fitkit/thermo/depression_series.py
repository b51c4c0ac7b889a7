"""The coefficients in the closed form of the LeChatelier–Shreder integral for ΔCp = (T_fus − T)ⁿ."""

from fractions import Fraction
from math import comb


def depression_coefficients(n: int) -> tuple[Fraction, ...]:
    """b₁ … bₙ₊₁ of Horsák and Sláma's eqn 13 and Table 1, exactly, for any degree n.

    K = −T_fusⁿ ln(T_fus/T) + Tⁿ/(n + 1) (T_fus/T − 1) Σ bᵢ (T_fus/T)ⁿ⁺¹⁻ⁱ, in Kⁿ. That form cancels in
    floating point near T_fus; `HeatCapacity.shreder_integral` gives the same K without the loss.

    >>> print(*depression_coefficients(3))
    1 13/3 -5/3 1/3
    """
    c = [Fraction((-1) ** i * comb(n + 1, i), i - 1) for i in range(2, n + 2)]
    return (Fraction(1), *(sum(c[i:], Fraction(0)) for i in range(n)))
