"""seqlab behind nbgrader's own commands, and so behind the formgrader's buttons.

A notebook that is not a stage (`source/NAME/NAME.ipynb`) goes nbgrader's usual way.
"""

from pathlib import Path
from typing import Any

from nbconvert.exporters import HTMLExporter, NotebookExporter
from nbgrader.converters import NbGraderException
from traitlets.config import Config
from traitlets.log import get_logger

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.handout import add_support
from seqlab_autograder.course.release import spoilers
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.feedback import Feedback
from seqlab_autograder.grading.records import read_record


def switch_on(config: Config, sandbox: bool = True) -> None:
    """Called from the course's `nbgrader_config.py`. `sandbox=False` is `--no-sandbox`."""
    config.GenerateAssignment.post_convert_hook = _complete_handout
    config.Autograde.pre_convert_hook = _expect_the_stage
    config.Autograde.exporter_class = GradingExporter if sandbox else UnconfinedGradingExporter
    config.GenerateFeedback.exporter_class = FeedbackExporter


# nbgrader runs its hooks and exporters from the course's folder.
def _complete_handout(assignment: str, student: str, notebooks: list[str]) -> None:
    course = Course.open(Path.cwd())
    for stage in {Path(notebook).parent.name for notebook in notebooks} & set(course.stages()):
        warnings = add_support(course.release(stage) / f"{stage}.ipynb", course.corpus)
        for warning in (*warnings, *spoilers(course, stage)):
            get_logger().warning(warning)


def _expect_the_stage(assignment: str, student: str, notebooks: list[str]) -> None:
    """nbgrader passes over a renamed notebook; we find it by its content."""
    folder = Path(notebooks[0]).parent
    expected = str(folder / f"{folder.name}.ipynb")
    if folder.name in Course.open(Path.cwd()).stages() and expected not in notebooks:
        notebooks.append(expected)


def _stage_work(resources: Any) -> tuple[Course, str, str] | None:
    """The course, stage and student that nbgrader is converting, if the notebook is a stage."""
    course, about = Course.open(Path.cwd()), resources["nbgrader"]
    is_stage = about["notebook"] == about["assignment"] and about["notebook"] in course.stages()
    return (course, about["assignment"], about["student"]) if is_stage else None


class GradingExporter(NotebookExporter):
    """Grades as `seqlab grade` does, in place of nbgrader's two passes over a notebook."""

    confined = True

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        if not (work := _stage_work(resources)):
            return super().from_filename(filename, resources, **options)
        course, stage, student = work
        graded = course.autograded(student, stage) / f"{stage}.ipynb"
        if Path(filename).resolve() != graded.resolve():  # the first pass
            try:
                summary = grade_stage(
                    course, stage, confined=self.confined, force=True, students=[student]
                )
            except SeqlabError as error:
                raise NbGraderException(str(error)) from None
            for remark in (*summary.attention.values(), *summary.repaired.get(student, ())):
                self.log.warning("%s: %s", student, remark)
        return graded.read_text(encoding="utf-8"), resources | {"output_extension": ".ipynb"}


class UnconfinedGradingExporter(GradingExporter):
    confined = False


class FeedbackExporter(HTMLExporter):
    """Gives the page that `seqlab grade` writes, with the manual marks as they now stand."""

    def from_filename(self, filename: str, resources: Any = None, **options: Any) -> Any:
        if work := _stage_work(resources):
            course, stage, student = work
            if record := read_record(course, student, stage):
                ((_, page),) = Feedback(course, stage).pages({student: record})
                return page, resources | {"output_extension": ".html"}
        return super().from_filename(filename, resources, **options)
