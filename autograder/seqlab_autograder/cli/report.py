"""Write a page on the class: marks, pass rates, and the commonest mistakes.

Each mistake comes with the smallest input that shows it, ready for the next lecture.
"""

import argparse
from pathlib import Path

from seqlab_autograder.cli.options import add_course, add_stage
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab report 02_viterbi --anonymous"


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    parser.add_argument(
        "--anonymous", action="store_true", help="leave out names and students' code, for a lecture"
    )
    parser.add_argument("--output", type=Path, metavar="FILE", help="default: reports/STAGE.html")
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.report.page import write_report

    course = Course.open(options.course)
    print(write_report(course, options.stage, anonymous=options.anonymous, output=options.output))
