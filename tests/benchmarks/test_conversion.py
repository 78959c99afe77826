"""Converting KWDLC's training set as a whole command, with `segment` on its text as the peer."""

import lzma
import subprocess
from functools import partial

import pytest

from pykit.conversion import Converter
from tests.conversion.test_converter import sentence
from tests.support import COMMAND, analyzer, corpus, corpus_path

NAME = "kwdlc-train.knp"


def command(*arguments):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return partial(subprocess.run, [*COMMAND, *arguments], check=True, **quiet)


@pytest.mark.parametrize("packing", ["plain", "xz"])
def test_convert_kwdlc(race, tmp_path, packing):
    source, text = corpus_path(NAME), tmp_path / "text.txt"
    text.write_text("".join(it.text + "\n" for it in corpus(NAME)), encoding="utf-8")
    if packing == "plain":
        source = tmp_path / NAME
        source.write_bytes(lzma.decompress(corpus_path(NAME).read_bytes()))
    race(command("convert", source, "--rules", "juman-ipadic"), command("segment", text), rounds=9)


def test_fifty_ambiguous_particles(benchmark, record):
    converter = Converter(analyzer(), "juman-ipadic")
    source = sentence("犬 と:助詞,格助詞 猫 と:助詞,格助詞 いう:動詞 " * 25 + "話")
    (result,) = benchmark.pedantic(lambda: list(converter.convert([source])), rounds=50)
    assert result.text == source.text
    record(f"{benchmark.stats.stats.median * 1000:.1f} ms")
