"""The first view: the sentences, and one of them in full to be corrected."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from rich.console import Group, RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical

from pykit._core import Token
from pykit.corpus import Sentence
from pykit.correction.notation import MAX_CHARS
from pykit.display.alignment import Alignment, Track
from pykit.display.explanation import lattice_table, path_table, verdict
from pykit.display.review import (
    CURRENT,
    GOLD,
    WANTED,
    cell,
    cost_comparison,
    describe,
    rival_labels,
    widest,
)
from pykit.display.text import plain
from pykit.lattice import Pin
from pykit.review import Draft
from pykit.review.words import exact_pins
from pykit.tui.editor import Editor
from pykit.tui.keys import Key, key, pair
from pykit.tui.sentences import SentenceList
from pykit.tui.view import View
from pykit.tui.widgets import Pane, Rows

if TYPE_CHECKING:
    from pykit.tui.app import ReviewApp

# Rich takes about a millisecond for a row of a table, so the lattice of a paragraph is left out.
_LATTICE_CHARS = 60
_PATH_WORDS = 200
_RIVALS = 5


class ReviewView(View):
    """Has the keys either in the list or, while `is_correcting`, in the sentence."""

    def __init__(self, host: "ReviewApp") -> None:
        super().__init__(host, "review")
        self.editor = Editor(host)
        self.sentences = SentenceList(host)
        self.aligned = Pane("aligned")
        self.words: Rows[Token] = Rows("words", plain)
        self.costs = Pane("costs")
        self.is_correcting = False

    def compose(self) -> ComposeResult:
        """Yield the list, and the panes on one sentence."""
        yield self.sentences
        yield Vertical(self.aligned, self.words, self.costs, id="sentence")

    @property
    def sentence(self) -> Sentence | None:
        """The sentence at the list's cursor."""
        index = self.sentences.selected
        return None if index is None else self.review.document[index]

    @property
    def draft(self) -> Draft | None:
        """That sentence as it is wanted, if it can be corrected."""
        if self.sentence is None or len(self.sentence.text) > MAX_CHARS:
            return None
        draft = self.editor.draft_of(self.sentence.text)
        return draft if draft.wanted else None

    def keys(self) -> list[Key]:
        """Return the keys of the list, or those of the sentence."""
        if self.is_correcting:
            keys = [
                *self.editor.keys(),
                key("escape enter", "back", "Go back to the list", self.leave),
            ]
        else:
            keys = self.sentences.keys()
            if self.draft:
                keys.append(key("enter right l", "correct", "Correct this sentence", self.correct))
        if self.draft:
            keys.append(key("a", "accept", "It is right: keep it so, as a guard", self._accept))
            if self._gold_misses():
                keys.append(key("g", "take gold", "Make the gold its correction", self._take_gold))
            keys.append(key("d", "details", "Every cost, and the lattice", self._show_details))
            keys.append(pair("[ ]", "", "Scroll the costs", "[", "]", self.costs.page))
        return keys if self.is_correcting else [*keys, *self.sentences.list_keys()]

    def hint(self) -> str:
        """Lead from reading to correcting to solving."""
        if not (draft := self.draft):
            return ""
        if draft.wanted != draft.current:
            return "Press s to solve: to find costs under which the analyser agrees with you."
        if self.is_correcting:
            return "Put ▲ on the last character that a word should have, and press space."
        if self._gold_misses():
            return "The analyser differs from the gold where marked. Press enter to correct it."
        return "If this is right, press a to keep it so. If not, press enter to correct it."

    def reload(self) -> None:
        """Take in a change of the database."""
        self.editor.reload()
        self.sentences.reload()

    def correct(self) -> None:
        """Move the keys into the sentence, at the first word that differs from the gold."""
        if draft := self.draft:
            start = next((it.start for it in self._gold_misses()), 0)
            self.editor.text, self.editor.offset = draft.text, draft.word_at(start).start
            self.is_correcting = True

    def leave(self) -> None:
        """Move the keys back to the list."""
        self.is_correcting = False

    def go_to(self, text: str) -> None:
        """Put the list's cursor on a sentence of the document."""
        self.leave()
        found = (
            index for index, it in enumerate(self.review.document.sentences) if it.text == text
        )
        self.sentences.go_to(next(found))

    def paste(self, text: str) -> None:
        """Add pasted lines."""
        self.leave()
        self.sentences.add(text)

    def on_rows_pointed(self, event: Rows.Pointed) -> None:
        """Follow the mouse to a sentence or a word."""
        if event.rows is self.sentences:
            self.leave()
        elif word := self.words.selected:
            self.correct()
            self.editor.offset = word.start

    def redraw(self) -> None:
        """Show the list and the sentence."""
        self.set_class(self.is_correcting, "correcting")
        self.sentences.set_class(not self.is_correcting, "active")
        self.aligned.set_class(self.is_correcting, "active")
        self.sentences.redraw()
        draft = self.draft
        self._draw_words(draft)
        if draft is None:
            is_long = self.sentence and len(self.sentence.text) > MAX_CHARS
            note = f"Over {MAX_CHARS:,} characters: too long to correct. Split it in the file."
            self.aligned.show(bool(is_long), lambda: Text(note if is_long else "No words."))
            self.costs.show(False, Text)
            return
        self._draw_sentence(draft)
        differs = draft.wanted != draft.current
        self.costs.set_titles("Why the wanted analysis loses" if differs else "Close rivals")
        self.costs.show(draft, partial(_costs if differs else _rivals, draft))

    def _draw_sentence(self, draft: Draft) -> None:
        tracks = [Track("current", exact_pins(draft.current), CURRENT)]
        if draft.wanted != draft.current:
            tracks.append(Track("wanted", exact_pins(draft.wanted), WANTED))
        edited = len(tracks) - 1
        if self._gold_misses():
            tracks.append(Track("gold", self._gold(), GOLD))
        cursor = self.editor.offset if self.is_correcting else None
        mark = self.review.standing.mark(draft.text)
        title = "Correcting" if self.is_correcting else "Sentence"
        self.aligned.set_titles(f"{title} ({mark})" if mark else title)
        self.aligned.show_lines(
            (draft.text, tracks, cursor),
            lambda width: Alignment(draft.text, tracks).lines(width, cursor, edited),
        )

    def _draw_words(self, draft: Draft | None) -> None:
        self.words.has_cursor = self.is_correcting
        self.words.set_titles("Words" + " (* is pinned)" * bool(draft and draft.constraint))
        if draft is None:
            self.words.set_items(())
        else:
            width = widest((it.surface for it in draft.wanted), 20)
            current = {(it.start, it.end): it for it in draft.current}
            gold = {it[:2]: it.pattern for it in self._gold_misses()}

            def draw(token: Token) -> Text:
                rival = current.get(span := (token.start, token.end))
                return Text.assemble(
                    "* " if draft.is_pinned(token) else "  ",
                    cell(token.surface, width, "bold" if rival == token else WANTED),
                    plain(f" {describe(token)}"),
                    plain(
                        f"  current: {describe(rival)}" if rival and rival != token else "", "red"
                    ),
                    plain(f"  gold: {gold[span]}" if span in gold else "", "magenta"),
                )

            self.words.draw = draw
            offset = self.editor.offset if self.is_correcting else min(gold, default=(0,))[0]
            self.words.set_items(draft.wanted, draft.index_at(offset))
        self.words.redraw()

    def _gold(self) -> list[Pin]:
        gold = self.review.gold(self.sentence) if self.sentence else None
        return gold.pins()[0] if gold else []

    def _gold_misses(self) -> list[Pin]:
        return self.draft.differences(gold) if (gold := self._gold()) and self.draft else []

    def _accept(self) -> None:
        if draft := self.draft:
            accept = partial(self.review.accept, draft.text, draft.wanted, draft.current)
            self.host.write(accept, "Accepted: no solve will change it.")
            self.leave()
            self.sentences.move(1)

    def _take_gold(self) -> None:
        if draft := self.draft:
            self.editor.save(Draft(self.review.analyzer, draft.text, self._gold()))

    def _show_details(self) -> None:
        if draft := self.draft:
            self.host.dialog.read("Details", Group(*_details(draft)))


def _costs(draft: Draft) -> RenderableType:
    return cost_comparison(draft.explanation)


def _rivals(draft: Draft) -> RenderableType:
    return Group(*rival_labels(draft.alternatives(_RIVALS + 1))[1:])


def _details(draft: Draft) -> Iterator[RenderableType]:
    explanation = draft.explanation
    if draft.wanted != draft.current:
        yield from (verdict(explanation), Text())
    yield Text("The current analysis, by the cost of each arc, each word and each rule", "bold")
    yield path_table(explanation.best[:_PATH_WORDS])
    if len(draft.text) <= _LATTICE_CHARS:
        yield Text("\nThe lattice (* current, + wanted)", "bold")
        yield lattice_table(explanation)
