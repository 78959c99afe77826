"""Score the analyser against a gold corpus, and list its commonest errors."""

import argparse
import json

from pykit.cli import options
from pykit.cli.progress import progress_bar
from pykit.corpus import read_corpus
from pykit.evaluation import evaluate
from pykit.progress import counted

_LEVELS = ("segmentation", "tag", "sub-tag")


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    add = parser.add_argument
    add("gold", metavar="GOLD", help="KNP, CoNLL-U, MeCab or word/tag; plain, .gz or .xz")
    add("--top", type=options.positive, default=10, metavar="N", help="errors to list (10)")
    add(
        "-O", dest="format", choices=["text", "json"], default="text", help="json: the figures only"
    )
    options.add_analyzer(parser)


def run(arguments: argparse.Namespace) -> None:
    """Run the command."""
    analyzer = options.analyzer_from(arguments)
    with progress_bar() as progress:
        gold = read_corpus(arguments.gold, **options.reading_from(arguments))
        scores = evaluate(analyzer, counted(gold, progress, "scoring"))
    if arguments.format == "json":
        print(json.dumps(scores.as_dict()))
        return
    print(f"{'':<13}{'precision':>10}{'recall':>8}{'F1':>8}  sentences right")
    for name, it in zip(_LEVELS, scores.levels, strict=False):
        figures = f"{it.precision:>10.2f}{it.recall:>8.2f}{it.f1:>8.2f}"
        print(f"{name:<13}{figures}  {it.right_sentences} of {scores.sentences}")
    for depth in sorted({0, len(scores.levels) - 1}):
        if errors := scores.commonest_errors(arguments.top, depth):
            print(f"\ncommonest errors in {_LEVELS[depth]} (gold → analysed)")
            for error, times in errors:
                print(f"{times:>6}  {error.gold} → {error.system}")
