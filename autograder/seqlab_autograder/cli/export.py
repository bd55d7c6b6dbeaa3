"""Write the marks, with the policy applied, and the feedback to hand back.

With --sheet, fills in the sheet that you downloaded from the platform and leaves its other cells
alone. Work that is missing or needs attention gets no mark, never a silent zero.
"""

import argparse
import sys
from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab_autograder.cli.options import add_course
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab export --sheet gradebook.csv --output marks.csv --feedback feedback.zip"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--format", choices=("csv", "canvas", "moodle", "json"), help="default: csv, or the sheet's"
    )
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    add("--stage", help="default: every stage with work handed in")
    add("--sheet", type=Path, metavar="FILE", help="the platform's sheet, to be filled in")
    add("--column", metavar="HEADING", help="the sheet's column, if not named after the stage")
    add("--feedback", type=Path, metavar="ZIP", help="also write one stage's feedback pages here")
    add("--missing-as-zero", action="store_true", help="give 0 to those who handed in nothing")
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab_autograder.term.marks.export import export_marks
    from seqlab_autograder.term.marks.returning import write_feedback_zip
    from seqlab_autograder.term.wording import printable

    course = Course.open(options.course)
    if options.output and options.output.suffix.casefold() in (".xlsx", ".xls"):
        raise SeqlabError(f"{options.output}: marks are written as CSV, so end the name with .csv.")
    export = export_marks(
        course,
        options.format,
        stage=options.stage,
        sheet=options.sheet,
        column=options.column,
        missing_as_zero=options.missing_as_zero,
    )
    notes = list(export.notes)
    if options.feedback:
        if len(export.stages) != 1:
            raise SeqlabError("A feedback zip is for one stage: name it with --stage.")
        notes += write_feedback_zip(course, export.stages[0], options.feedback)
    if options.output:
        write_atomically(options.output, export.content())
    else:
        sys.stdout.buffer.write(export.text.encode())
        sys.stdout.buffer.flush()
    for note in notes:
        print(printable(note), file=sys.stderr)
