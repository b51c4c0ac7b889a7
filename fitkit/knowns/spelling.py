"""One spelling for the signs, powers and numbers that are pasted from papers and handbooks."""

import math
import re
import unicodedata

from fitkit.base.errors import InputError

LARGEST = 1e30  # no value or coefficient comes near it, and products of two stay finite
NUMBER = r"(?:[0-9]+(?:[.,][0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("·⋅∙•", "*")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\ufeff", "")
    | {"К": "K", "С": "C", "Т": "T", "∆": "Δ"}
)
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWERED = str.maketrans(_SUPERSCRIPTS, "0123456789-+")


def normalised(text: str) -> str:
    """The text with plain minus signs and spaces, `^` for every power and `±` for every uncertainty."""
    text = re.sub(f"[{_SUPERSCRIPTS}]+", lambda power: "^" + power[0].translate(_LOWERED), text)
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    text = " ".join(text.split()).replace("**", "^")
    return re.sub(r"\+/?-", "±", text)


def to_number(text: str) -> float:
    """Text that matches NUMBER. A comma is a decimal comma, unless it could as well mark thousands."""
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", text):
        raise InputError(
            f"the comma in {text} could be a decimal comma or mark thousands. "
            f"Write {text.replace(',', '.')} or {text.replace(',', '')}."
        )
    number = float(text.replace(",", "."))
    if not math.isfinite(number):
        raise InputError(f"{quoted(text)} is too large a number. Check its exponent.")
    return number


def quoted(text: object, longest: int = 70) -> str:
    """What the user typed, fit to stand in a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return f"'{shown if len(shown) <= longest else shown[: longest - 1] + '…'}'"
