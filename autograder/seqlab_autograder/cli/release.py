"""Write a stage's handout, and one zip of it to upload."""

import argparse
import sys

from seqlab_autograder.cli.options import add_course, add_stage
from seqlab_autograder.course.folders import Course

EXAMPLE = 'seqlab release 02_viterbi --course nlp-course --due "2027-02-12 17:00"'


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    add_course(parser)
    parser.add_argument("--due", metavar="TIME", help="when it is due; kept in the policy file")


def run(options: argparse.Namespace) -> None:
    course = Course.open(options.course)
    course.source(options.stage)  # a mistyped stage need not wait for nbgrader to load

    from seqlab_autograder.course.release import release_stage
    from seqlab_autograder.term.policy.times import show_time

    release = release_stage(course, options.stage, options.due)
    for warning in release.warnings:
        print(f"seqlab: warning: {warning}", file=sys.stderr)
    print(f"Handout:   {options.course / release.folder.relative_to(course.root)}")
    print(f"To upload: {options.course / release.archive.relative_to(course.root)}")
    print(f"Due:       {show_time(release.due) if release.due else 'no time set (see --due)'}")
