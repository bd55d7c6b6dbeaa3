"""Build a stage's autograder zip for Gradescope.

It gives the same automatic marks as `seqlab grade`. It holds the answers and the course's secret,
so upload it to Gradescope and nowhere else.
"""

import argparse
from pathlib import Path

from seqlab_autograder.cli.options import add_course, add_stage
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab gradescope 02_viterbi --visibility visible"


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    parser.add_argument("--output", type=Path, metavar="ZIP", help="default: gradescope/STAGE.zip")
    parser.add_argument(
        "--visibility",
        choices=("visible", "after_due_date", "after_published"),
        default="after_due_date",
        help="when students see each exercise's result (default: %(default)s)",
    )
    parser.add_argument(
        "--no-sandbox",
        action="store_true",
        help="where the container cannot confine, grade anyway; code could then read the answers",
    )
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.gradescope.bundle import write_bundle

    course = Course.open(options.course)
    output = options.output or course.root / "gradescope" / f"{options.stage}.zip"
    settings = write_bundle(
        course,
        options.stage,
        output,
        visibility=options.visibility,
        may_run_unconfined=options.no_sandbox,
    )
    print(f"Upload {output} under Configure Autograder.")
    print(f"Autograder points: {sum(settings.worth.values()):g}. Written answers are marked there.")
    print("Use Test Autograder once: it shows whether the container can confine a submission.")
