from pykit import _core
from pykit.compound import data
from tests.support import analyzer


def bare_parser(weights):
    grammars = [(name, data.read(name)) for name in ("classes.grammar", "rules.grammar")]
    model = _core.ChartModel(grammars, [], "", "", weights)
    return _core.ChartParser(model, analyzer().engine, data.tagset_settings(analyzer().dictionary))


def test_a_fit_learns_the_groups_that_it_is_given():
    trainer, untrained = _core.ChartTrainer(), bare_parser("")
    for group, phrase in enumerate([(0, 4), (2, 6)]):
        assert trainer.add(untrained, "無形 文化 遺産", [phrase], [], group)
    assert not trainer.add(untrained, "文化 遺産", [], [], 0)
    for left_out, heads in (1, [1, 2]), (0, [2, 2]):
        trained = bare_parser(trainer.fit([left_out], 20, 0.15))
        assert trained.parse(["無形 文化 遺産"], 1, True, False, 1)[0][0].heads == heads
