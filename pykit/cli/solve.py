"""Find the least change of the dictionary's costs under which every correction and guard holds.

The result depends only on what the database holds. The exit status is 1 if there is a conflict.
"""

import argparse

from pykit.cli import database, options
from pykit.corpus import read_sentences


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    database.add_target(parser)
    add = parser.add_argument
    add(
        "--reference",
        metavar="TEXT",
        help="a sample of your own text, to judge what else a rule would touch",
    )
    add("--set-aside", action="store_true", help="on a conflict, solve the rest")
    add("--switch-dictionary", action="store_true", help="carry the database over to -d")
    options.add_reading(parser)


def run(arguments: argparse.Namespace) -> int:
    """Run the command."""
    corrector = database.corrector_from(arguments, create=False, switch=arguments.switch_dictionary)
    if arguments.reference:
        sentences = read_sentences(arguments.reference, **options.reading_from(arguments))
        corrector.set_reference(sentence.text for sentence in sentences)
    # The old costs mean nothing for another dictionary, so they are not kept on a conflict.
    set_aside = arguments.set_aside or arguments.switch_dictionary
    return database.solve_and_report(corrector, set_aside=set_aside, amend=False)
