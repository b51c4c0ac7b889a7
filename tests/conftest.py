import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def published():
    """The folder of published measurements, which are not part of the project."""
    folder = os.environ.get("FITKIT_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("needs the published measurements: set FITKIT_DATA to their folder")
    return Path(folder).resolve()
