"""Compounds a second, beside the plain analysis of the same texts in the same run."""

import pytest

from pykit.compound.evaluation import read_gold
from tests.compound.support import parser
from tests.support import analyzer, corpus_path


@pytest.fixture(scope="module")
def gold():
    return list(read_gold(corpus_path("compounds-train.jsonl")))


@pytest.mark.benchmark(group="compounds in a batch")
@pytest.mark.parametrize("threads", [1, None], ids=["one thread", "all cores"])
@pytest.mark.parametrize("job", ["tokens only", "raw text", "units"])
def test_batch(benchmark, gold, job, threads):
    units = job == "units"
    texts = [" ".join(it.units) if units else it.text for it in gold]
    options = {"threads": threads} if job == "tokens only" else {"threads": threads, "units": units}
    batch = analyzer().batch if job == "tokens only" else parser().batch
    results = benchmark.pedantic(batch, (texts,), options, rounds=5, warmup_rounds=1)
    assert len(results) == len(texts)
    if benchmark.stats:
        benchmark.extra_info["compounds_per_second"] = round(len(texts) / benchmark.stats["min"])


@pytest.mark.benchmark(group="long runs of nouns")
@pytest.mark.filterwarnings("ignore:a compound of over")
@pytest.mark.parametrize("count", [32, 200])
def test_long_run(benchmark, count):
    nouns = ["国際", "文化", "交流", "都市", "計画", "山田", "研究", "大学"]
    text = "".join(nouns[index % len(nouns)] for index in range(count))
    assert benchmark.pedantic(parser().parse, (text,), rounds=5).flat == (count == 200)
