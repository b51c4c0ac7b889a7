"""A whole binary diagram: every branch fitted together, with no phase labels."""

from fitkit.models.diagram.model import MODEL, describe_diagram, search_diagram

__all__ = ["MODEL", "describe_diagram", "search_diagram"]
