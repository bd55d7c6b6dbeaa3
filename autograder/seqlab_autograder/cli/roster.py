"""Read a class list, to add names and to show who has not handed in.

Takes CSV or XLSX with a row of headings such as Name, ID, Username and Email.
"""

import argparse
from pathlib import Path

from seqlab_autograder.cli.options import add_course
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab roster class-list.xlsx"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="the class list")
    parser.add_argument(
        "--replace", action="store_true", help="expect no more work from those not on this list"
    )
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.students.enrolling import take_roster

    print(take_roster(Course.open(options.course), options.file, options.replace))
