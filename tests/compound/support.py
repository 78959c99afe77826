from functools import cache

from pykit.compound import CompoundParser
from tests.support import analyzer


@cache
def parser(name="ipadic"):
    return CompoundParser(analyzer(name))


def nodes(tree):
    """Every phrase and word of a tree, by its text."""
    found = {tree.text: tree}
    for child in tree.children:
        found |= nodes(child)
    return found
