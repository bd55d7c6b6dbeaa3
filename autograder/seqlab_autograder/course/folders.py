"""Where things lie in a course folder."""

from dataclasses import dataclass
from pathlib import Path

from seqlab.errors import SeqlabError
from seqlab_autograder.course.manifest import read_manifest

CONFIG = "nbgrader_config.py"


@dataclass(frozen=True)
class Course:
    """A standard nbgrader course folder, with seqlab's own records in `.seqlab`."""

    root: Path

    @classmethod
    def open(cls, folder: Path) -> "Course":
        if not (folder / CONFIG).is_file():
            for above in folder.resolve().parents if folder.is_dir() else ():
                if (above / CONFIG).is_file():
                    raise SeqlabError(
                        f"{folder.resolve()} is inside the course {above}: "
                        "run this there, or name it with --course."
                    )
            raise SeqlabError(
                f"{folder} is not a course (it has no {CONFIG}): "
                "name one with --course, or make one with `seqlab init`."
            )
        course = cls(folder.resolve())
        read_manifest(course.manifest)  # refuses a course that a later seqlab has made
        return course

    @property
    def private(self) -> Path:
        return self.root / ".seqlab"

    @property
    def manifest(self) -> Path:
        return self.private / "course.json"

    @property
    def secret_file(self) -> Path:
        return self.private / "secret"

    @property
    def corpus(self) -> Path:
        return self.root / "corpus"

    @property
    def reports(self) -> Path:
        return self.root / "reports"

    @property
    def gradebook(self) -> Path:
        return self.root / "gradebook.db"

    def secret(self) -> str:
        try:
            return self.secret_file.read_text(encoding="utf-8").strip()
        except FileNotFoundError:
            raise SeqlabError(
                f"{self.secret_file} is missing: restore it, or run `seqlab init` for a new one."
            ) from None

    def stages(self) -> list[str]:
        found = (self.root / "source").glob("*/*.ipynb")
        return sorted(path.stem for path in found if path.stem == path.parent.name)

    def source(self, stage: str) -> Path:
        """The instructor's notebook."""
        if stage not in self.stages():
            raise SeqlabError(
                f"This course has no stage {stage!r}. Its stages: {', '.join(self.stages())}."
            )
        return self.source_folder(stage) / f"{stage}.ipynb"

    def source_folder(self, stage: str) -> Path:
        return self.root / "source" / stage

    def release(self, stage: str) -> Path:
        return self.root / "release" / stage

    def students(self, stage: str) -> list[str]:
        """Those who have handed in the stage."""
        found = (self.root / "submitted").glob("*/*")
        names = (path.parent.name for path in found if path.name == stage and path.is_dir())
        return sorted(name for name in names if not name.startswith("."))

    def submitted(self, student: str, stage: str) -> Path:
        return self.root / "submitted" / student / stage

    def autograded(self, student: str, stage: str) -> Path:
        return self.root / "autograded" / student / stage

    def feedback(self, student: str, stage: str) -> Path:
        return self.root / "feedback" / student / stage / f"{stage}.html"
