"""Make a course: a standard nbgrader folder with the stages and their corpus.

Run it again after an upgrade. It adds what is missing and never overwrites your work.
"""

import argparse
import shlex
from pathlib import Path

EXAMPLE = "seqlab init nlp-course --stages 01_estimation 02_viterbi"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("course", metavar="COURSE", type=Path, help="the folder to make")
    parser.add_argument(
        "--corpus",
        metavar="NAME_OR_FOLDER",
        help="a corpus that `seqlab fetch` knows, or a folder of CoNLL-U files (default: English)",
    )
    parser.add_argument(
        "--stages", metavar="STAGE", nargs="+", default=(), help="the stages to add (default: all)"
    )


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.course.creation import init_course

    course = init_course(options.course, options.corpus, options.stages, tell=print)
    stages = course.stages()
    print(f"The course in {options.course} has: {', '.join(stages) or 'no stages'}.")
    if waiting := [stage for stage in stages if not course.release(stage).exists()]:
        print(f"Next: seqlab release {waiting[0]} --course {shlex.quote(str(options.course))}")
