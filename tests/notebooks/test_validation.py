import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat

SOLUTIONS = Path(__file__).parents[2] / "solutions"


def test_a_broken_reference_fails_nbval(tmp_path):
    shutil.copytree(SOLUTIONS / "seqlab_solutions", tmp_path / "seqlab_solutions")
    notebook = nbformat.read(SOLUTIONS / "validation.ipynb", as_version=4)
    del notebook.cells[6:]  # the first worked example is enough
    nbformat.write(notebook, tmp_path / "validation.ipynb")

    def nbval():
        command = [sys.executable, "-m", "pytest", "--nbval", "validation.ipynb"]
        environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    assert nbval().returncode == 0
    with (tmp_path / "seqlab_solutions" / "viterbi.py").open("a", encoding="utf-8") as module:
        module.write("\ndef follow_pointers(pointers, last):\n    return [last] * len(pointers)\n")
    broken = nbval()
    assert broken.returncode == 1
    assert "Cell outputs differ" in broken.stdout
