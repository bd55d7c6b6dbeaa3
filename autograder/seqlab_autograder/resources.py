"""The notebooks and data that ship with seqlab, in a checkout or in a wheel."""

from pathlib import Path

from seqlab.errors import SeqlabError

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
NOTEBOOKS = _ROOT / "notebooks"
DATA = _ROOT / "data"


def stage_names() -> list[str]:
    """The stages that ship with seqlab, in teaching order."""
    return sorted(path.stem for path in NOTEBOOKS.glob("[0-9][0-9]_*.ipynb"))


def stage_notebook(stage: str) -> Path:
    """The instructor's notebook of a stage that ships with seqlab."""
    if stage not in stage_names():
        raise SeqlabError(f"There is no stage {stage!r}. The stages: {', '.join(stage_names())}.")
    return NOTEBOOKS / f"{stage}.ipynb"
