"""Show where each stage stands, and the next command to run.

With a STAGE, lists its students with their marks and what needs attention.
"""

import argparse

from seqlab_autograder.cli.options import add_course, stage_name
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab status 02_viterbi"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "stage", metavar="STAGE", nargs="?", type=stage_name, help="such as 02_viterbi"
    )
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.status import course_status, stage_status

    course = Course.open(options.course)
    print(stage_status(course, options.stage) if options.stage else course_status(course))
