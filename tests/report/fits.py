"""Real results, from a file through a model."""

from fitkit import loaders, models
from fitkit.base.options import FitOptions, ReadOptions
from fitkit.knowns import parse_known


def fitted_file(path, components=None, **options):
    options = FitOptions(**options)
    knowns = {name: parse_known(name, value) for name, value in options.known.items()}
    return models.run(loaders.read(path, ReadOptions(components=components)), options, lambda solid: knowns)
