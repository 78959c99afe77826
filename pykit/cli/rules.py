"""List and edit the cost rules of a database.

  pykit rules add --db my.db '[@noun] [@prefix] -> +500'
  pykit rules add --db my.db '[surface=人参 before=国] -> +'
  pykit rules import --db my.db -d toy toy

docs/rules.md describes the language. `import` takes a file or the name of a shipped rule set.
"""

import argparse

from pykit.cli.collection import add_actions, run_action


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_actions(parser, "rule")


def run(arguments: argparse.Namespace) -> int:
    """Run the command."""
    return run_action(arguments, lambda corrector: corrector.rules)
