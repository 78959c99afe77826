import os
import shutil

import pytest
from hypothesis import settings

from pykit.dictionary import locate

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
os.environ.pop("PYKIT_DB", None)
# Commands must buffer their output as they do for a user.
os.environ.pop("PYTHONUNBUFFERED", None)


@pytest.fixture
def db(tmp_path):
    """The path of a database that does not exist yet."""
    return tmp_path / "私の 修正.db"


@pytest.fixture
def small_dictionary(tmp_path, monkeypatch):
    """A copy of the toy dictionary's sources, with a cache of its own."""
    monkeypatch.setenv("PYKIT_CACHE_DIR", str(tmp_path / "cache"))
    return shutil.copytree(locate("toy"), tmp_path / "小さい 辞書")
