"""Arguments that several commands share."""

import argparse
from pathlib import Path


def add_course(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--course", type=Path, default=Path(), help="the course folder (default: this folder)"
    )


def add_stage(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("stage", metavar="STAGE", type=stage_name, help="such as 02_viterbi")


def stage_name(typed: str) -> str:
    """A shell's completion gives `source/02_viterbi/`, or the notebook's name."""
    return Path(typed).name.removesuffix(".ipynb") or typed
