"""A fitted diagram as a thermodynamic database for CALPHAD programs."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fitkit.thermo.binary import BinarySystem


def why_no_tdb(system: BinarySystem) -> str | None:
    """What keeps a system from having a TDB form, or None."""
    for solid in system.solids:
        if solid.k_st != 1:
            return f"k_St of {solid.name} is not 1, and no Gibbs energy of a binary melt gives that."
    return None
