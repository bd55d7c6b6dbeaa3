"""Telling the gradebook what a stage holds, with the course's own nbgrader settings."""

from contextlib import chdir

from traitlets.config.loader import Config, PyFileConfigLoader

from seqlab.errors import SeqlabError
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.handout import student_version
from seqlab_autograder.grading.gradebook import database_url, open_gradebook


def register_stage(course: Course, stage: str) -> str:
    """Bring the gradebook's cells in step with the source; return the student's notebook."""
    source = course.source(stage)
    with open_gradebook(course) as gradebook:
        gradebook.update_or_create_assignment(stage)
    with chdir(course.root):  # nbgrader's settings name files from there
        return student_version(source, _read_config(course), database_url(course))


def _read_config(course: Course) -> Config:
    try:
        return PyFileConfigLoader(CONFIG, path=str(course.root)).load_config()
    except Exception as error:  # the file is the instructor's own Python
        raise SeqlabError(f"{course.root / CONFIG}: {type(error).__name__}: {error}") from None
