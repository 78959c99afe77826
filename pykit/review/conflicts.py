"""The ways out of a conflict."""

from typing import Literal, NamedTuple

from pykit.correction import Conflict
from pykit.database import Item
from pykit.review.session import Review
from pykit.rules import format_rule

_LIKELIEST = 3


class WayOut(NamedTuple):
    """An edit that may end a conflict."""

    action: Literal["add", "change", "drop"]
    text: str
    """The rule to add, the new text of a rule, or the text of what is dropped."""
    item: Item | None = None
    """The rule or constraint that is changed or dropped."""

    def take(self, review: Review) -> None:
        """Make the edit. A solve then shows whether it was enough."""
        with review.editing(self.item.kind if self.item else "rule") as collection:
            if self.item is None:
                collection.add(self.text)
            elif self.action == "change":
                collection.edit(self.item.id, self.text)
            else:
                collection.remove(self.item.id)


def ways_out(conflict: Conflict) -> list[WayOut]:
    """Return the likeliest rules to add, what could be dropped or changed, and the other rules."""
    added = [WayOut("add", format_rule(rule)) for rule in conflict.suggestions]
    return [
        *added[:_LIKELIEST],
        *(WayOut("drop", it.text, it) for it in conflict.constraints),
        *(WayOut("change", it.text, it) for it in conflict.rules),
        *(WayOut("drop", it.text, it) for it in conflict.rules),
        *added[_LIKELIEST:],
    ]
