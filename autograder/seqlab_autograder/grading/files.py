"""Writing into `autograded/` and `feedback/`."""

from pathlib import Path

from seqlab.atomic import write_atomically
from seqlab_autograder.grading.submissions import MAX_RECEIPT_BYTES, RECEIPTS


def update_file(path: Path, content: bytes) -> None:
    """Leave a file that is right as it is, so that its date tells when it last changed."""
    if not path.is_file() or path.read_bytes() != content:
        write_atomically(path, content)


def copy_receipts(submitted: Path, destination: Path) -> None:
    """The formgrader and `nbgrader release_feedback` look for these beside their files."""
    for name in RECEIPTS:
        receipt = submitted / name
        if receipt.is_file() and not receipt.is_symlink():
            with receipt.open("rb") as file:
                update_file(destination / name, file.read(MAX_RECEIPT_BYTES))
        else:
            (destination / name).unlink(missing_ok=True)
