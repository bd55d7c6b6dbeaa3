"""The autograder zip: two scripts, seqlab, and one stage of the course with no student in it."""

import json
from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab_autograder.course.folders import Course
from seqlab_autograder.course.outline import read_outline, read_source
from seqlab_autograder.term.gradescope.settings import FILE_NAME, Settings
from seqlab_autograder.term.gradescope.wheel import WHEEL_NAME, build_wheel, requirements
from seqlab_autograder.term.marks.scoring import read_scoring
from seqlab_autograder.zips import zipped

_SCRIPTS = ("setup.sh", "run_autograder")


def write_bundle(
    course: Course, stage: str, output: Path, *, visibility: str, may_run_unconfined: bool
) -> Settings:
    worth = read_scoring(course, stage).worth
    tests = {cell.id: worth[cell.id] for cell in read_outline(course, stage).of_kind("test")}
    settings = Settings(stage, tests, visibility, may_run_unconfined)
    of_course = {
        course.source(stage): json.dumps(read_source(course, stage)).encode(),
        course.secret_file: course.secret().encode(),
        **{path: path.read_bytes() for path in sorted(course.corpus.glob("*")) if path.is_file()},
    }
    templates = Path(__file__).with_name("templates")
    files = {
        # Read as text, since git on Windows may have given them line ends that bash refuses.
        **{name: (templates / name).read_text(encoding="utf-8").encode() for name in _SCRIPTS},
        FILE_NAME: settings.dumps(),
        "requirements.txt": requirements().encode(),
        WHEEL_NAME: build_wheel(),
        **{f"course/{p.relative_to(course.root).as_posix()}": of_course[p] for p in of_course},
    }
    write_atomically(output, zipped(files, executable=_SCRIPTS))
    return settings
