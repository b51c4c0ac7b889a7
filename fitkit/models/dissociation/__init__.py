"""The degree of dissociation b0 of a compound, from the top of its liquidus."""

from fitkit.models.dissociation.curve import DissociationModel
from fitkit.models.dissociation.model import MODEL

__all__ = ["MODEL", "DissociationModel"]
