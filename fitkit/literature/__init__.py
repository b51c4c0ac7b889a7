"""Reference values with their sources, and what they say about a result. Nothing here changes a fit."""

from fitkit.literature.comparison import compare
from fitkit.literature.library import Library, Lookup
from fitkit.literature.overlays import add_overlays

__all__ = ["Library", "Lookup", "add_overlays", "compare"]
