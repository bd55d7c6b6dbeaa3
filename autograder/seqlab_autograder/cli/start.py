"""Get a stage to work through on your own, and open it in JupyterLab.

Run it again to carry on: your notebook is never overwritten.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from seqlab_autograder.cli.options import add_stage
from seqlab_autograder.resources import stage_notebook

EXAMPLE = "seqlab start 01_estimation"


def configure(parser: argparse.ArgumentParser) -> None:
    add_stage(parser)
    parser.add_argument(
        "folder", metavar="FOLDER", type=Path, nargs="?", help="where to work (default: ./STAGE)"
    )
    parser.add_argument("--no-open", action="store_true", help="do not start JupyterLab")


def run(options: argparse.Namespace) -> int:
    name = stage_notebook(options.stage).name

    from seqlab_autograder.course.learner import start_stage

    here = Path() if Path(name).is_file() else Path(options.stage)
    folder = options.folder or here
    is_new = not (folder / name).exists()
    for warning in start_stage(options.stage, folder):
        print(f"seqlab: warning: {warning}", file=sys.stderr)
    print(f"{'Your notebook is' if is_new else 'Kept your work in'} {folder / name}", flush=True)
    if options.no_open:
        return 0
    command = [sys.executable, "-m", "jupyterlab", name]
    if os.name != "posix":
        return subprocess.call(command, cwd=folder)
    os.chdir(folder)
    os.execv(sys.executable, command)  # so that Ctrl-C is JupyterLab's to answer
