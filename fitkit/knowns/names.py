"""Refuse a mistyped name, and say which was probably meant."""

from collections.abc import Collection
from difflib import get_close_matches

from fitkit.base.errors import InputError
from fitkit.knowns.spelling import quoted

_MOST_LISTED = 12


def check_name(name: str, allowed: Collection[str], what: str = "a quantity that fitkit knows") -> None:
    """Raise InputError unless `name` is allowed. `what` completes "'name' is not …"."""
    if name in allowed:
        return
    by_folded = {_folded(each): each for each in allowed}
    close = get_close_matches(_folded(name), by_folded, n=1)
    message = f"{quoted(name)} is not {what}."
    if close:
        message += f" Did you mean {by_folded[close[0]]}?"
    if len(allowed) <= _MOST_LISTED:
        message += f" Choose from {', '.join(allowed)}."
    elif not close:
        message += " Names are written like T_fus, dH_fus, dCp and k_st."
    raise InputError(message)


def _folded(name: str) -> str:
    return name.replace("Δ", "d").casefold().replace("delta", "d").replace("_", "")
