"""The structure of compound nouns: 無形文化遺産 is [無形 [文化 遺産]]."""

from pykit._core import Compound
from pykit.compound.display import as_dict, explanation, rich_tree
from pykit.compound.parser import CompoundParser, ParsedSentence

__all__ = ["Compound", "CompoundParser", "ParsedSentence", "as_dict", "explanation", "rich_tree"]
