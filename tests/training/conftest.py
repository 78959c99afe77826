import pytest

from pykit.training import train
from tests.training.samples import LINES


@pytest.fixture(scope="session")
def small_corpus(tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "small.slash"
    path.write_text("\n".join(LINES) + "\n", encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def small_model(small_corpus):
    path = small_corpus.with_suffix(".pkm")
    train(small_corpus, path)
    return path


@pytest.fixture
def own_cache(tmp_path, monkeypatch):
    """Keep the models that a test makes out of the user's cache."""
    monkeypatch.setenv("PYKIT_CACHE_DIR", str(tmp_path / "cache"))
