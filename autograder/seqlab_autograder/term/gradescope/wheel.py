"""The seqlab that is running, packed as a wheel, so that Gradescope grades with the same code."""

import tomllib
from base64 import urlsafe_b64encode
from hashlib import sha256
from importlib import metadata
from pathlib import Path

import seqlab
import seqlab_autograder
import seqlab_solutions
from seqlab_autograder.resources import NOTEBOOKS
from seqlab_autograder.zips import zipped

_RELEASE = f"seqlab-{seqlab.__version__}"
WHEEL_NAME = f"{_RELEASE}-py3-none-any.whl"


def requirements() -> str:
    # In a checkout, the installed metadata is only as new as the last install.
    if (project := NOTEBOOKS.parent / "pyproject.toml").is_file():
        needed = tomllib.loads(project.read_text(encoding="utf-8"))["project"]["dependencies"]
    else:
        needed = [line for line in metadata.requires("seqlab") or () if "extra ==" not in line]
    return "".join(f"{line}\n" for line in needed)


def build_wheel() -> bytes:
    """Without the stages' notebooks and the data: the course brings its own."""
    files = {}
    for package in (seqlab, seqlab_solutions, seqlab_autograder):
        folder = Path(package.__path__[0])
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder.parent)
            if path.is_file() and not {"__pycache__", "bundled"} & set(name.parts):
                files[name.as_posix()] = path.read_bytes()
    info = f"{_RELEASE}.dist-info"
    about = f"Metadata-Version: 2.1\nName: seqlab\nVersion: {seqlab.__version__}\n"
    files[f"{info}/METADATA"] = about.encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = [f"{name},sha256={_hash(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    return zipped(files)


def _hash(data: bytes) -> str:
    return urlsafe_b64encode(sha256(data).digest()).decode().rstrip("=")
