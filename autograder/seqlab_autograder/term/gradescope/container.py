"""What runs in Gradescope's container: one submission in, `results.json` out."""

import json
import sys
from pathlib import Path
from typing import Any

from seqlab.atomic import write_atomically
from seqlab_autograder.course.folders import Course
from seqlab_autograder.grading.job import Job
from seqlab_autograder.grading.submissions import read_submission
from seqlab_autograder.grading.worker import grade_submission
from seqlab_autograder.results import Mark, Result
from seqlab_autograder.running.confinement import why_unavailable
from seqlab_autograder.term.gradescope.settings import FILE_NAME, Settings

_CANNOT_CONFINE = (
    "This container cannot confine a submission ({reason}), so nothing was run. Tell your "
    "instructor, who can build the autograder again with `seqlab gradescope --no-sandbox`."
)


def grade_in_container(root: Path) -> None:
    settings = Settings.loads((root / "source" / FILE_NAME).read_bytes())
    obstacle = why_unavailable()
    if obstacle and not settings.may_run_unconfined:
        result = Result(settings.stage, (), attention=_CANNOT_CONFINE.format(reason=obstacle))
    else:
        # Only the instructor sees what is printed.
        print(f"Grading UNCONFINED: {obstacle}" if obstacle else "Grading confined.")
        job = Job.of(Course(root / "source" / "course"), settings.stage, confined=not obstacle)
        result = grade_submission(job, read_submission(root / "submission")).result
    write_atomically(root / "results" / "results.json", json.dumps(_results(result, settings)))


def _results(result: Result, settings: Settings) -> dict[str, Any]:
    if result.attention:
        # Gradescope insists on a score. The student sees why at once, in time to hand in again.
        return {
            "score": 0,
            "output": f"NOT GRADED: this 0 is not a mark. {result.attention}",
            "visibility": "visible",
            "extra_data": {"needs_attention": True},
            "tests": [],
        }
    tests = [_test(mark, settings) for mark in result.marks]
    return {
        "score": round(sum(test["score"] for test in tests), 2),
        "output": "\n".join([f"Your notebook of {settings.stage} was graded.", *result.repairs]),
        "tests": tests,
    }


def _test(mark: Mark, settings: Settings) -> dict[str, Any]:
    worth = settings.worth[mark.test_id]
    return {
        "name": mark.verdict.name,
        "score": mark.points * worth / mark.max_points if mark.max_points else 0.0,
        "max_score": worth,
        "status": "passed" if mark.verdict.passed else "failed",
        "output": mark.verdict.text(),
        "output_format": "text",
        "visibility": settings.visibility,
    }


if __name__ == "__main__":
    grade_in_container(Path(sys.argv[1]))
