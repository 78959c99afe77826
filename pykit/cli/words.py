"""List and edit the words of a database.

  pykit words add --db my.db 推し活
  pykit words add --db my.db 'ググる,,,,動詞,自立,*,*,五段・ラ行,基本形,ググる,ググル,ググル'
  pykit words add --db my.db 'Blue Fern茶,,,force'

A word is a surface, or a row of MeCab CSV in which ids and cost may be blank.
"""

import argparse

from pykit.cli.collection import add_actions, run_action


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add_actions(parser, "word")


def run(arguments: argparse.Namespace) -> int:
    """Run the command."""
    return run_action(arguments, lambda corrector: corrector.words)
