"""Grade all that was handed in for a stage, and write the marks and the feedback.

It is safe to stop and to run again: only new or changed work is graded.
"""

import argparse
import time
from collections import defaultdict

from seqlab.wording import listed
from seqlab_autograder.cli.options import add_course, add_stage
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab grade 02_viterbi --course nlp-course --jobs 4"

_LISTED = 20  # students with repairs; the class report has them all


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    add_course(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=_count, help="workers (default: the cores)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="send the work to a Dask cluster")
    parser.add_argument(
        "--student", metavar="ID", action="append", help="only this student; may be repeated"
    )
    parser.add_argument("--force", action="store_true", help="grade unchanged work too")
    parser.add_argument(
        "--no-sandbox", action="store_true", help="run students' code unconfined, if you trust it"
    )


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.grading.batch import grade_stage

    course, stage = Course.open(options.course), options.stage
    began = time.monotonic()
    summary = grade_stage(
        course,
        stage,
        jobs=options.jobs,
        scheduler=options.scheduler,
        confined=not options.no_sandbox,
        force=options.force,
        students=options.student,
    )
    if not course.students(stage):
        print(f"Nothing of {stage} has been handed in: see `seqlab collect --help`.")
        return
    seconds = time.monotonic() - began
    print(f"{stage}: {summary.graded} graded, {summary.unchanged} unchanged, in {seconds:.1f} s.")
    repairs = {student: " ".join(notes) for student, notes in summary.repaired.items()}
    _list("Repaired, and graded as usual", repairs, _LISTED)
    _list("Needs your attention", summary.attention, len(summary.attention))
    print(f"Feedback: {options.course / 'feedback' / 'STUDENT' / stage / stage}.html")


def _list(heading: str, remarks: dict[str, str], most: int) -> None:
    if remarks:
        print(f"{heading} ({len(remarks)}):")
    students = defaultdict(list)  # a change to the stage gives a whole class the same remark
    for student, remark in remarks.items():
        students[remark].append(student)
    for remark, alike in list(students.items())[:most]:
        who = listed(alike, most=most)
        # A file's name may hold a terminal's control codes.
        print("".join(c if c.isprintable() else " " for c in f"  {who}: {remark}"))
    if rest := sum(map(len, list(students.values())[most:])):
        print(f"  and {rest} more: see `seqlab report`")
