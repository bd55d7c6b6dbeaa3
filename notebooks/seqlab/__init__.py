"""What students get: the corpus, the figures and the visible checks."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from seqlab.lab import Lab

__all__ = ["Lab"]
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    # Imported on demand, so that `seqlab --help` does not wait for NumPy.
    if name == "Lab":
        from seqlab.lab import Lab

        return Lab
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
