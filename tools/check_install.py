"""Installs pykit into a clean environment elsewhere, and tries its main commands there.

usage: python tools/check_install.py WHEEL | SDIST | git+file://…
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CASES = [
    (["segment", "-Owakati"], "外国人参政権", "外国 人参 政権"),
    (["correct", "--db", "my.db", "外国/人/参政/権"], "", "1 constraint holds"),
    (["segment", "-Owakati", "--db", "my.db"], "外国人参政権", "外国 人 参政 権"),
    (["segment", "-Owakati", "-d", "zh"], "他在学校学习", "他 在 学校 学习"),
    (["compound"], "無形文化遺産", "[無形 [文化 遺産]]"),
]


def check(package: str, home: Path) -> None:
    """Install `package` under `home`, and exit with a message at the first thing that fails."""
    venv.create(home / "venv", with_pip=True)
    scripts = home / "venv" / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([scripts / "python", "-m", "pip", "install", "-q", package], check=True)
    os.chdir(home)
    os.environ["PYKIT_CACHE_DIR"] = str(home / "cache")
    for arguments, stdin, expected in CASES:
        output = subprocess.check_output(
            [scripts / "pykit", *arguments], input=stdin, encoding="utf-8"
        )
        if expected not in output:
            sys.exit(f"pykit {' '.join(arguments)} printed {output!r}, without {expected!r}")
    if sys.platform != "win32":
        check_tui(scripts / "pykit")
    print(f"{package} installs and works")


def check_tui(command: Path) -> None:
    """Open the terminal UI, wait for its first sample, and leave it."""
    import pty

    ours, theirs = pty.openpty()
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], theirs)
    with subprocess.Popen([command, "tui"], env={**os.environ, "TERM": "xterm"}, **streams) as tui:
        os.close(theirs)
        seen = b""
        while "人参".encode() not in seen:
            seen += os.read(ours, 1 << 16)
        os.write(ours, b"q")
        try:
            while os.read(ours, 1 << 16):
                pass
        except OSError:  # Linux's way of saying that the other side has closed.
            pass
    if tui.returncode:
        sys.exit(f"pykit tui ended with status {tui.returncode}")


if __name__ == "__main__":
    (given,) = sys.argv[1:]
    start = os.getcwd()
    with tempfile.TemporaryDirectory() as folder:
        try:
            check(given if "://" in given else os.path.abspath(given), Path(folder))
        finally:
            os.chdir(start)
