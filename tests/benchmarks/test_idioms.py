"""How extraction grows with the corpus, and what idioms add to the start of an analyzer."""

from pykit import Analyzer
from pykit.correction import Corrector
from pykit.idioms import extract, extract_for
from pykit.idioms.experiment import first_words
from tests.support import analyzer, corpus


def test_a_million_words_beside_four_quarters(race):
    whole = list(first_words(corpus("peoples-daily-train.slash"), 1_000_000))
    quarter = list(first_words(whole, 250_000))
    race(lambda: extract(whole), lambda: [extract(quarter) for _ in range(4)], rounds=3)


def test_start_with_the_idioms_of_kwdlc(benchmark, record, tmp_path):
    juman = analyzer("juman")
    corrector = Corrector(tmp_path / "my.db", juman.dictionary)
    found = extract_for(juman, corpus("kwdlc-train.knp"))
    corrector.idioms.add_all(it.idiom for it in found)
    assert benchmark.pedantic(Analyzer, (None, corrector.database), rounds=5).rules.rules
    record(f"{benchmark.stats.stats.median * 1000:.0f} ms for {len(found):,} idioms")
