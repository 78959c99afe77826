"""List and edit the corrections and guards of a database.

  pykit constraints list --db my.db
  pykit constraints export --db my.db > corrections.txt

A constraint is written as for `pykit correct`.
"""

import argparse

from pykit.cli.collection import add_actions, run_action


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_actions(parser, "constraint")


def run(arguments: argparse.Namespace) -> int:
    """Run the command."""
    return run_action(arguments, lambda corrector: corrector.constraints)
