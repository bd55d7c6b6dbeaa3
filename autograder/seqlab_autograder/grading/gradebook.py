"""The gradebook through nbgrader's own classes: making it, and telling it a stage's cells.

Importing nbgrader takes seconds, so a class's marks go through `scores` and `writer` instead.
"""

import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from alembic.script import ScriptDirectory
from nbgrader.api import Comment, Grade, Gradebook, MissingEntry
from nbgrader.dbutil import ALEMBIC_DIR
from nbgrader.preprocessors import SaveCells

from seqlab_autograder.course.folders import Course
from seqlab_autograder.grading.database import transaction


def database_url(course: Course) -> str:
    return f"sqlite:///{course.gradebook}"


def open_gradebook(course: Course) -> Gradebook:
    """nbgrader's view of the marks, to be used in a `with` statement."""
    # To stamp an empty database nbgrader would run `alembic`, which may not be on the PATH.
    with transaction(course, writing=True) as database:
        if not database.execute("SELECT 1 FROM sqlite_master").fetchone():
            head = ScriptDirectory(ALEMBIC_DIR).get_current_head()
            database.execute("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)")
            database.execute("INSERT INTO alembic_version VALUES (?)", [head])
    return Gradebook(database_url(course))


class SaveChangedCells(SaveCells):
    """`SaveCells`, which also lets cells be added and dropped after work has come in."""

    def _create_notebook(self, nb: Any) -> None:
        try:
            notebook = self.gradebook.find_notebook(self.notebook_id, self.assignment_id)
        except MissingEntry:
            pass
        else:
            if notebook.submissions:
                self._drop_cells(notebook)
                self._add_cells(notebook)
        super()._create_notebook(nb)

    def _drop_cells(self, notebook: Any) -> None:
        session = self.gradebook.db
        dropped = [
            cell
            for kind in ("grade", "solution", "task", "source")
            for cell in getattr(notebook, f"{kind}_cells")
            if cell.name not in getattr(self, f"new_{kind}_cells")
        ]
        if not dropped:
            return
        self._back_up()
        for cell in dropped:
            for table in (Grade, Comment):
                session.query(table).filter(table.cell_id == cell.id).delete()
            session.delete(cell)
        session.commit()

    def _back_up(self) -> None:
        """A dropped cell takes its manual marks with it, so keep the gradebook as it was."""
        gradebook = Path(self.gradebook.engine.url.database)
        folder = Course(gradebook.parent).private / "backups"
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(gradebook, folder / f"gradebook-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.db")

    def _add_cells(self, notebook: Any) -> None:
        for kind in ("grade", "solution", "task", "source"):
            save = getattr(self.gradebook, f"update_or_create_{kind}_cell")
            for name, details in getattr(self, f"new_{kind}_cells").items():
                save(name, self.notebook_id, self.assignment_id, **details)
        session = self.gradebook.db
        for table, cells in (
            (Grade, notebook.grade_cells + notebook.task_cells),
            (Comment, notebook.solution_cells + notebook.task_cells),
        ):
            for cell in cells:
                present = session.query(table.notebook_id).filter(table.cell_id == cell.id)
                lacking = {work.id for work in notebook.submissions} - {id for (id,) in present}
                session.add_all(table(cell_id=cell.id, notebook_id=id) for id in lacking)
        session.commit()
