"""CoNLL-U, the format of Universal Dependencies."""

import re
from collections.abc import Iterator

from pykit.corpus.fields import MalformedError, Rows, escape, split_tag, unescape
from pykit.corpus.model import CorpusWord, Sentence

WORD_ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
"""A word's number, a multiword token's range, or an empty node's decimal."""

_COMMENT = re.compile(r"#\s*(text|sent_id)\s*= ?(.*)")
_UPOS = re.compile("ADJ|ADP|ADV|AUX|[CS]CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SYM|VERB|X")
_MISC_KEYS = ("BunsetuBILabel", "Reading", "ConjType", "ConjForm", "NE", "SpaceAfter")
_MISC = re.compile(rf"\|({'|'.join(_MISC_KEYS)}|UnidicInfo)=([^|]*)")
_OPENS = {"B": True, "I": False}

_Token = tuple[int, list[str]]


def read(rows: Rows) -> Iterator[Sentence]:
    """Yield the sentences of CoNLL-U lines."""
    tokens: list[_Token] = []
    comments: dict[str, str] = {}
    first = 0
    for number, row in rows:
        blank = not row.strip()
        # A comment or a first word after other words starts a sentence, blank line or no.
        restarts = row.startswith(("#", "1-")) or (
            row.startswith("1\t") and bool(tokens) and tokens[-1][1][0].isdigit()
        )
        if (tokens and (blank or restarts)) or (blank and comments.get("text") == ""):
            yield _sentence(tokens, comments, first)
            tokens, comments, first = [], {}, 0
        if blank:
            continue
        first = first or number
        if not row.startswith("#"):
            cells = row.rstrip(" \t").split("\t")
            if len(cells) != 10 or not cells[1] or not WORD_ID.fullmatch(cells[0]):
                raise MalformedError(number, "expected a CoNLL-U word: 10 fields between tabs")
            tokens.append((number, cells))
        elif found := _COMMENT.fullmatch(row.rstrip(" \t")):
            comments[found[1]] = unescape(found[2])
    if tokens:
        yield _sentence(tokens, comments, first)


def write(sentence: Sentence) -> str:
    """Return `sentence` in CoNLL-U, with no dependencies."""
    rows = [] if sentence.id is None else [f"# sent_id = {_comment(sentence.id)}"]
    rows.append(f"# text = {_comment(sentence.text)}")
    for number, word in enumerate(sentence.words, 1):
        tag = "-".join(word.pos)
        following = sentence.words[number].start if number < len(sentence.words) else None
        spaced = word.end < (len(sentence.text) if following is None else following)
        label = None if word.opens_bunsetsu is None else "IB"[word.opens_bunsetsu]
        values = [label, word.reading, word.conjugation_type, word.conjugation_form, word.entity]
        pairs = zip(_MISC_KEYS, [*values, None if spaced else "No"], strict=True)
        misc = "|".join(f"{key}=" + escape(value, r" \t|") for key, value in pairs if value)
        cells = [word.surface, word.lemma, tag if _UPOS.fullmatch(tag) else None, tag]
        escaped = [escape(cell or "_", r"\t") for cell in cells]
        rows.append("\t".join([str(number), *escaped, *"____", misc or "_"]))
    return "\n".join([*rows, "\n"])


def _comment(value: str) -> str:
    return re.sub(" $", r"\\␣", escape(value, r"\t"))


def _surface_tokens(tokens: list[_Token]) -> Iterator[_Token]:
    """Yield what the text shows: a multiword token stays whole unless its words spell it."""
    tokens = [token for token in tokens if "." not in token[1][0]]
    index = 0
    while index < len(tokens):
        number, cells = tokens[index]
        index += 1
        if "-" not in cells[0]:
            yield number, cells
            continue
        low, high = map(int, cells[0].split("-"))
        parts = tokens[index : index + high - low + 1]
        if high < low or not parts or (parts[0][1][0], parts[-1][1][0]) != (str(low), str(high)):
            raise MalformedError(number, f"the words of the range {cells[0]} do not follow it")
        index += len(parts)
        if "".join(part[1] for _, part in parts) != cells[1]:
            parts = [(number, [*cells[:2], *parts[0][1][2:]])]
        for place, (line, part) in enumerate(parts, 1):
            glued = place < len(parts) or "SpaceAfter=No" in cells[9]
            yield line, [*part[:9], part[9] + "|SpaceAfter=No" * glued]


def _sentence(tokens: list[_Token], comments: dict[str, str], line: int) -> Sentence:
    tokens = list(_surface_tokens(tokens))
    text = comments.get("text")
    if text is None:
        spaced = (unescape(c[1]) + " " * ("SpaceAfter=No" not in c[9]) for _, c in tokens)
        text = "".join(spaced)
        if tokens and "SpaceAfter=No" not in tokens[-1][1][9]:
            text = text[:-1]
    words, end = [], 0
    for number, cells in tokens:
        surface = unescape(cells[1])
        start = text.find(surface, end)
        if start < 0 or text[end:start].strip():
            raise MalformedError(number, f"{surface!r} is not the next word of the # text line")
        end = start + len(surface)
        words.append(_word(surface, start, cells))
    if text[end:].strip():
        raise MalformedError(line, "the # text line goes on past the sentence's last word")
    return Sentence(text, tuple(words), comments.get("sent_id") or None, line)


def _word(surface: str, start: int, cells: list[str]) -> CorpusWord:
    tag = cells[3] if cells[4] in ("_", "") else cells[4]
    pos = () if tag == "_" else split_tag(unescape(tag), "-")
    misc = {key: unescape(value) for key, value in _MISC.findall(f"|{cells[9]}")}
    unidic = misc.get("UnidicInfo", "").split(",")
    pronunciation = unidic[4] if len(unidic) == 10 else None
    return CorpusWord(
        surface,
        start,
        start + len(surface),
        pos,
        None if cells[2] == "_" else unescape(cells[2]),
        misc.get("Reading") or pronunciation or None,
        misc.get("ConjType"),
        misc.get("ConjForm"),
        pos,
        _OPENS.get(misc.get("BunsetuBILabel", "")),
        None if misc.get("NE") == "O" else misc.get("NE"),
    )
