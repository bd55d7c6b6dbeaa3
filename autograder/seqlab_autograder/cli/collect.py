"""File a platform's download under the students' names.

Takes the zip from Canvas, Moodle, Blackboard or Brightspace, or a folder for each student.
Every attempt is kept, and the last is the one to be graded. Running it again changes nothing.
"""

import argparse
from pathlib import Path

from seqlab_autograder.cli.options import add_course, add_stage
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab collect 02_viterbi submissions.zip --roster gradebook.csv"


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    parser.add_argument("download", metavar="ARCHIVE", type=Path, help="a zip or a folder")
    parser.add_argument(
        "--roster",
        type=Path,
        metavar="FILE",
        help="a class list (CSV or XLSX), Canvas's gradebook, or the stage's Moodle worksheet",
    )
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.collecting.account import save_account
    from seqlab_autograder.term.collecting.collect import collect

    course = Course.open(options.course)
    account = collect(course, options.stage, options.download, options.roster)
    print(account.text())
    print(f"This account, file by file: {save_account(course, account)}")
    print(f"Next: seqlab grade {options.stage}")
