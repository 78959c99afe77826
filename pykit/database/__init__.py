"""The constraint database: one SQLite file with a user's corrections, words, rules and costs."""

from pykit.database.items import Item, Kind, Origin, State
from pykit.database.setup import Setup
from pykit.database.store import SCHEMA_VERSION, Database, Edit

__all__ = ["SCHEMA_VERSION", "Database", "Edit", "Item", "Kind", "Origin", "Setup", "State"]
