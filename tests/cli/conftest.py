import pytest

from pykit.cli import main


@pytest.fixture
def pykit(db, capsys, monkeypatch):
    """Run a command on `db`, check its status, and return all that it printed."""
    monkeypatch.setenv("PYKIT_DB", str(db))

    def run(*arguments, status=0):
        try:
            ended = main(list(map(str, arguments)))
        except SystemExit as exit:
            ended = exit.code
        lines = "".join(capsys.readouterr()).splitlines()
        assert ended == status, lines
        return [line for line in lines if not line.startswith("pykit: compiling")]

    return run
