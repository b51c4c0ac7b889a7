"""Parse a heat capacity as handbooks print it. The text is never evaluated.

sum     = [sign] product {sign product}
product = power {["*" | "/"] power}
power   = (number | "T" | "Tf" | "R" | "(" sum ")") ["^" exponent]
"""

import math
import re
from typing import NamedTuple, NoReturn

from fitkit.base.errors import InputError
from fitkit.base.units import R
from fitkit.knowns.spelling import LARGEST, NUMBER, quoted, to_number
from fitkit.thermo import HeatCapacity

# A sum of terms: {(base, exponent): coefficient}. A base is "T", "Tf", "Tf-T", or a number T₀ for T₀ − T.
Sum = dict[tuple[str | float, float], float]

_ONE, _T, _TF = ("T", 0.0), ("T", 1.0), ("Tf", 1.0)
_TOKEN = re.compile(rf"(?P<number>{NUMBER})|(?P<times>[*×]|x(?![a-z]))|(?P<name>[^\W\d]\w*)|(?P<sign>\S)")
_NAMES: dict[str, Sum] = {
    "T": {_T: 1.0},
    "R": {_ONE: R},
    **{name: {_TF: 1.0} for name in ("Tf", "T_f", "Tfus", "T_fus", "Tm", "T_m")},
}
# Pasting from a PDF drops superscripts, and what is left is still arithmetic, but the wrong one.
_LOST_POWER = re.compile(
    r"(?:(?<![\w(])|(?<=[0-9]))T-(?:[1-4]|0\.5)(?![0-9.,eE*T])|[*×x] ?10-[0-9]|[×x] ?10[1-9]\b"
)
_DEEPEST = 8
_HIGHEST_POWER = 40
_EXAMPLE = "Terms look like 25.8, 2.5e-3*T, 4.69e5*T^-2 or 0.01*(Tf-T)^2."


class _Token(NamedTuple):
    kind: str
    text: str
    start: int


def parse_formula(text: str) -> HeatCapacity:
    """`text` is normalised, and has no unit. An error quotes the term that is wrong."""
    total = HeatCapacity()
    for (base, n), c in _Parser(text).whole().items():
        if base == "T":
            total += HeatCapacity.polynomial({n: c})
        else:
            term = HeatCapacity.in_depression({n: c})
            total += term if isinstance(base, str) else term.anchored(base)
    return total


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = [_Token(m.lastgroup or "", m[0], m.start()) for m in _TOKEN.finditer(text)]
        self.tokens.append(_Token("end", "", len(text)))
        self.index = 0
        self.depth = 0

    @property
    def next(self) -> _Token:
        return self.tokens[self.index]

    def take(self, *texts: str) -> str:
        """Move past the next token if it is one of these, and return it."""
        text = self.next.text if self.next.text in texts else ""
        self.index += bool(text)
        return text

    def fail(self, problem: str, at: int | None = None) -> NoReturn:
        """`at` is a place in the text within the bad term; by default the last token that was read."""
        at = self.tokens[max(self.index - 1, 0)].start if at is None else at
        starts, depth = [0], 0
        for before, token in zip(self.tokens, self.tokens[1:], strict=False):
            depth += (before.text == "(") - (before.text == ")")
            follows_a_value = before.kind in ("number", "name") or before.text == ")"
            if token.text in ("+", "-") and depth <= 0 and follows_a_value:
                starts.append(token.start)
        number = sum(start <= at for start in starts)
        term = self.text[starts[number - 1] : [*starts, None][number]].strip().removeprefix("+").strip()
        raise InputError(f"in term {number}, {quoted(term or '+')}: {problem}")

    def unexpected(self) -> NoReturn:
        token = self.next
        if token.kind == "end":
            self.fail(f"it stops short. {_EXAMPLE}")
        if token.text == "t":
            self.fail(
                "t means °C in some books and T/1000 in others. Write T, (T-273.15) or (T/1000).", token.start
            )
        if token.kind == "number":
            self.fail(f"a sign is missing before {token.text}. Put + or - between terms.", token.start)
        self.fail(f"{quoted(token.text)} is not understood here. {_EXAMPLE}", token.start)

    def whole(self) -> Sum:
        if lost := _LOST_POWER.search(self.text):
            self.fail(
                f"{quoted(lost[0])} looks like a power that lost its superscript. "
                "Write a power with ^, and a subtraction with spaces about the minus.",
                lost.start(),
            )
        total = self.sum()
        if self.next.kind != "end":
            self.unexpected()
        return total

    def sum(self) -> Sum:
        total: Sum = {}
        sign = self.take("+", "-") or "+"
        while sign:
            factor = -1.0 if (sign == "-") != bool(self.take("-")) else 1.0
            for key, c in self.product().items():
                total[key] = total.get(key, 0.0) + factor * c
                if not abs(total[key]) < LARGEST or abs(key[1]) > _HIGHEST_POWER:
                    self.fail("the number or its power is too large. Check the exponent.")
                if key[0] == "Tf" and not self.depth:
                    self.fail("Tf can stand only in (Tf-T), in brackets.")
            sign = self.take("+", "-")
        return total

    def product(self) -> Sum:
        total, divided = self.power(), False
        while True:
            if self.take("/"):
                total, divided = self.times(total, self.raised(self.power(), -1)), True
                continue
            if self.next.kind == "times":
                self.index += 1
            elif self.next.text not in _NAMES and self.next.text != "(":
                return total
            elif divided:
                self.fail("it is unclear how much stands under the division. Add brackets.")
            total = self.times(total, self.power())

    def power(self) -> Sum:
        base = self.atom()
        return self.raised(base, self.exponent()) if self.take("^") else base

    def atom(self) -> Sum:
        if self.next.kind == "number":
            return {_ONE: self.number()}
        if name := self.take(*_NAMES):
            return _NAMES[name]
        if not self.take("("):
            self.unexpected()
        self.depth += 1
        if self.depth > _DEEPEST:
            self.fail("the brackets nest too deeply. Write it as a sum of terms.")
        inner = self.sum()
        self.close()
        self.depth -= 1
        if inner.keys() == {_TF, _T} and inner[_TF] == -inner[_T]:
            return {("Tf-T", 1.0): inner[_TF]}
        return inner

    def close(self) -> None:
        if self.next.kind == "end":
            self.fail("a bracket is not closed.")
        if not self.take(")"):
            self.unexpected()

    def number(self) -> float:
        if self.next.kind != "number":
            self.fail("^ must be followed by a number, as in T^2 or T^-0.5.")
        self.index += 1
        try:
            return to_number(self.tokens[self.index - 1].text)
        except InputError as error:
            self.fail(str(error))

    def exponent(self) -> float:
        bracketed = self.take("(")
        n = (-1 if self.take("+", "-") == "-" else 1) * self.number()
        if bracketed:
            if self.take("/"):
                n /= self.number() or math.nan
            self.close()
        elif abs(n) in (1, 3) and [token.text for token in self.tokens[self.index :][:2]] == ["/", "2"]:
            self.fail("put a fractional power in brackets, as in T^(-1/2).")
        if not abs(n) <= 300:
            self.fail("the power is too large. Check the exponent.")
        return n

    def times(self, left: Sum, right: Sum) -> Sum:
        if len(left) > 1 and len(right) > 1:
            self.fail("a product of two sums is not read. Multiply it out.")
        product: Sum = {}
        for (base, n), c in left.items():
            for (other, m), d in right.items():
                if n and m and base != other:
                    self.fail("a term is a power of T or of (Tf-T), not of both.")
                key = (base if n else other, n + m) if n + m else _ONE
                product[key] = product.get(key, 0.0) + c * d
        return product

    def raised(self, terms: Sum, n: float) -> Sum:
        if terms.keys() == {_ONE, _T} and terms[_ONE] * terms[_T] < 0:
            terms = {(-terms[_ONE] / terms[_T], 1.0): -terms[_T]}
        if len(terms) > 1:
            self.fail(
                "of sums, only the likes of (Tf-T) and (T-298) can be raised to a power, and none divides."
            )
        (((base, m), c),) = terms.items()
        if base != "T" and (n < 0 or n % 1):
            self.fail("a power of (Tf-T) must be a whole number, 0 or more.")
        try:
            return {(base, m * n) if m * n else _ONE: math.pow(c, n)}
        except (ValueError, OverflowError):
            self.fail("it has no finite value. Look for a division by zero or a wrong exponent.")
