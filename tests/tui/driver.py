"""Drives the app through Textual's pilot, or the command through a pseudo-terminal."""

import asyncio
import codecs
import os
import select
import struct
import subprocess
import time

from textual import events

import pykit
from pykit.tui import ReviewApp
from tests.support import COMMAND, need_module

# Only a test that is failing ever waits this long.
PATIENCE = 120
PACKAGE_ROOT = os.path.dirname(os.path.dirname(pykit.__file__))


class Driver:
    def __init__(self, review, size, runner):
        self.review, self.app, self._run = review, ReviewApp(review), runner.run
        self._test = self.app.run_test(size=size)

    def __enter__(self):
        self.pilot = self._run(self._test.__aenter__())
        return self.settle()

    def __exit__(self, *_):
        self._run(self._test.__aexit__(None, None, None))

    def until(self, condition):
        async def wait():
            async with asyncio.timeout(PATIENCE):
                await self.pilot.pause(0)
                while not condition():
                    await self.pilot.pause(0.005)
                await self.pilot.pause(0)

        self._run(wait())
        return self

    def settle(self):
        return self.until(lambda: self.app.is_settled)

    def press(self, *keys):
        """Press each key once what the last one started has ended."""
        for key in keys:
            self.hurry(key).settle()
        return self

    def hurry(self, *keys):
        self._run(self.pilot.press(*keys))
        return self

    def type(self, text):
        return self._post(*(events.Key(it, it) for it in text))

    def paste(self, text):
        return self._post(events.Paste(text))

    def click(self, selector, offset):
        self._run(self.pilot.click(selector, offset))
        return self.settle()

    def resize(self, *size):
        self._run(self.pilot.resize_terminal(*size))
        return self.settle()

    def _post(self, *messages):
        async def post():
            for message in messages:
                self.app.post_message(message)

        self._run(post())
        return self.settle()

    @property
    def strips(self):
        async def render():
            await self.pilot.pause()
            return self.app.screen._compositor.render_strips()

        return self._run(render())

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.strips)

    def stored(self, kind="constraint"):
        return [it for it in self.review.standing.items if it.kind == kind]


class Terminal:
    """`pykit tui` in a real pseudo-terminal."""

    def __init__(self, *arguments, cwd, size=(80, 24), **environment):
        pty, fcntl, termios = map(need_module, ("pty", "fcntl", "termios"))
        self._master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", size[1], size[0], 0, 0))
        ignored = ("COLUMNS", "LINES", "NO_COLOR")
        inherited = {name: value for name, value in os.environ.items() if name not in ignored}
        self.process = subprocess.Popen(
            [*COMMAND, "tui", *map(str, arguments)],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=cwd,
            env={**inherited, "TERM": "xterm-256color", "PYTHONPATH": PACKAGE_ROOT, **environment},
            start_new_session=True,
        )
        os.close(slave)
        self._decode = codecs.getincrementaldecoder("utf-8")().decode
        self.output, self._seen = "", 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self._master)

    def vanish(self):
        """Take the terminal away, and return the exit status."""
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), self._master)
        return self.process.wait(PATIENCE)

    def send(self, keys):
        self._seen = len(self.output)
        os.write(self._master, keys.encode())
        return self

    def expect(self, text):
        """Wait until `text` has been written since the last keys."""
        deadline = time.monotonic() + PATIENCE
        while text not in self.output[self._seen :]:
            assert self._read(deadline), f"no {text!r} in {self.output[-3000:]!r}"
        return self

    def finish(self):
        """Return the exit status, and what is left on the screen."""
        deadline = time.monotonic() + PATIENCE
        while self._read(deadline):
            pass
        return self.process.wait(PATIENCE), self.output.rpartition("\x1b[?1049l")[2]

    def _read(self, deadline):
        if not select.select([self._master], [], [], max(deadline - time.monotonic(), 0))[0]:
            return False
        try:
            chunk = os.read(self._master, 1 << 16)
        except OSError:
            return False
        self.output += self._decode(chunk)
        return bool(chunk)
