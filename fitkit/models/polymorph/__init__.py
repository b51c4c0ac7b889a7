"""The melting point and enthalpy of a low-temperature form α, from the kink in a liquidus."""

from fitkit.models.polymorph.curve import PolymorphModel
from fitkit.models.polymorph.model import MODEL

__all__ = ["MODEL", "PolymorphModel"]
