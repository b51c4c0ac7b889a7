import pytest

from tests.loaders.files import WRITERS, write_csv


@pytest.fixture
def saved(tmp_path):
    """Saves rows, or a text as it is, and gives the path."""

    def save(content):
        path = tmp_path / "run.csv"
        if isinstance(content, str):
            path.write_bytes(content.encode())
            return path
        return write_csv(path, content)

    return save


@pytest.fixture(params=WRITERS)
def saved_in_each_format(request, tmp_path):
    return lambda rows: WRITERS[request.param](tmp_path / f"run.{request.param}", rows)
