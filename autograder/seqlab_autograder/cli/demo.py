"""Run a whole round on a simulated class, and say where to look.

Makes a course, releases its stages, collects a messy Canvas download for each, grades it, and
writes the feedback, the class report and the filled mark sheet. Running it again replaces its own
last run; a folder that holds anything else is refused.
"""

import argparse
from functools import partial
from pathlib import Path

EXAMPLE = "seqlab demo --stages 02_viterbi"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        type=Path,
        default=Path("seqlab-demo"),
        help="default: %(default)s",
    )
    parser.add_argument("--stages", metavar="STAGE", nargs="+", default=[], help="default: all")


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.simulation.demo import run_demo

    stages = [stage for typed in options.stages for stage in typed.split(",") if stage]
    run_demo(options.folder, stages, partial(print, flush=True))
