"""The words and rules that the items of a database come to."""

from collections.abc import Iterable
from typing import NamedTuple

from pykit.database.items import Item
from pykit.rules.files import combine, parse_line
from pykit.rules.model import RuleSet
from pykit.wordlist import Word, parse_word


class Setup(NamedTuple):
    """All that an analyzer needs of a database."""

    words: list[Word]
    rules: RuleSet

    @classmethod
    def of(cls, items: Iterable[Item]) -> "Setup":
        """Return the set-up of those `items` that are on."""
        words, rules, values = [], [], {}
        for kind, _, text, _, state, _ in items:
            if state != "on":
                continue
            if kind == "word":
                words.append(parse_word(text))
            elif kind == "rule":
                rules.append(parse_line(text))
            elif kind == "cost":
                variable, _, value = text.rpartition("\t")
                values[variable] = int(value)
        return cls(words, combine(rules, values))
