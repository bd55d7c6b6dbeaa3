"""Where things lie in a course folder."""

from dataclasses import dataclass
from pathlib import Path

from seqlab.errors import SeqlabError

CONFIG = "nbgrader_config.py"


@dataclass(frozen=True)
class Course:
    """A standard nbgrader course folder, with seqlab's own records in `.seqlab`."""

    root: Path

    @classmethod
    def open(cls, folder: Path) -> "Course":
        if not (folder / CONFIG).is_file():
            raise SeqlabError(
                f"{folder} is not a course (it has no {CONFIG}): "
                "name one with --course, or make one with `seqlab init`."
            )
        return cls(folder.resolve())

    @property
    def private(self) -> Path:
        return self.root / ".seqlab"

    @property
    def secret_file(self) -> Path:
        return self.private / "secret"

    @property
    def corpus(self) -> Path:
        return self.root / "corpus"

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
        return self.root / "source" / stage / f"{stage}.ipynb"

    def release(self, stage: str) -> Path:
        return self.root / "release" / stage

    def students(self, stage: str) -> list[str]:
        """Those who have handed in the stage."""
        found = (self.root / "submitted").glob("*/*")
        return sorted(path.parent.name for path in found if path.name == stage and path.is_dir())

    def submitted(self, student: str, stage: str) -> Path:
        return self.root / "submitted" / student / stage

    def autograded(self, student: str, stage: str) -> Path:
        return self.root / "autograded" / student / stage

    def feedback(self, student: str, stage: str) -> Path:
        return self.root / "feedback" / student / stage / f"{stage}.html"
