"""Which solids lie under a liquidus: proposing sets of them, fitting each, and choosing."""
