"""Write the marks, with the policy applied, and the feedback to hand back.

With --sheet, fills in the sheet that you downloaded from the platform and leaves its other cells
alone. Work that is missing or needs attention gets no mark, never a silent zero.
"""

import argparse
import sys
from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab.errors import SeqlabError
from seqlab_autograder.cli.options import add_course, stage_name
from seqlab_autograder.course.folders import Course

EXAMPLE = "seqlab export --sheet gradebook.csv --output marks.csv --feedback feedback.zip"

# A spreadsheet would not open it, or a slip would overwrite the gradebook or a download.
_NOT_FOR_MARKS = (".xlsx", ".xls", ".ods", ".db", ".ini", ".py", ".ipynb", ".zip")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--format", choices=("csv", "canvas", "moodle", "json"), help="default: csv, or the sheet's"
    )
    add("--output", type=Path, metavar="FILE", help="default: standard output")
    add("--stage", type=stage_name, help="default: every stage with work handed in")
    add("--sheet", type=Path, metavar="FILE", help="the platform's sheet, to be filled in")
    add("--column", metavar="HEADING", help="the sheet's column, if not named after the stage")
    add("--feedback", type=Path, metavar="ZIP", help="also write one stage's feedback pages here")
    add("--missing-as-zero", action="store_true", help="give 0 to those who handed in nothing")
    add_course(parser)


def run(options: argparse.Namespace) -> None:
    from seqlab.wording import printable
    from seqlab_autograder.term.marks.export import export_marks
    from seqlab_autograder.term.marks.returning import write_feedback_zip

    course = Course.open(options.course)
    ending = options.output.suffix.casefold() if options.output else ""
    if ending in _NOT_FOR_MARKS:
        raise SeqlabError(f"{options.output}: marks are written as text: end it .csv or .json.")
    if options.feedback and options.feedback.suffix.casefold() != ".zip":
        raise SeqlabError(f"{options.feedback}: feedback is written as a zip: end it .zip.")
    export = export_marks(
        course,
        options.format or ("json" if ending == ".json" and not options.sheet else None),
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
