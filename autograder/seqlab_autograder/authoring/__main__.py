"""`make notebooks`: write the visible checks and the copied cells afresh, and run the notebooks."""

import argparse
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from seqlab.atomic import write_atomically
from seqlab.checks.suite import VISIBLE, dump_suites, visible_suites
from seqlab.extras import missing_extras
from seqlab_autograder.authoring.cells import copied_source
from seqlab_autograder.checks.suites import visible_suite
from seqlab_autograder.resources import NOTEBOOKS, stage_notebook
from seqlab_autograder.stages import TOPICS, Stage, load_stage

STEPS = ("checks", "cells", "run")


def write_checks(stage: Stage) -> None:
    suites = [visible_suite(exercise) for exercise in stage.exercises]
    write_atomically(VISIBLE / f"{stage.name}.json", dump_suites(suites))
    visible_suites.cache_clear()


def write_cells(stage: Stage) -> None:
    path = stage_notebook(stage.name)
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = copied_source(stage, cell) or cell.source
    write_atomically(path, nbformat.writes(notebook) + "\n")


def execute(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    where = {"metadata": {"path": path.parent}}
    NotebookClient(notebook, resources=where, record_timing=False, coalesce_streams=True).execute()
    notebook.metadata.language_info = {"name": "python"}  # not this machine's version
    write_atomically(path, nbformat.writes(notebook) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stages", nargs="*", help="default: all, and the validation notebook")
    parser.add_argument("--only", nargs="+", choices=STEPS, default=STEPS)
    options = parser.parse_args()
    for stage in map(load_stage, options.stages or TOPICS):
        print(stage.name, flush=True)
        if "checks" in options.only:
            write_checks(stage)
        if "cells" in options.only:
            write_cells(stage)
        if "run" not in options.only:
            continue
        if stage.name == "09_spans" and (missing := missing_extras()):
            parser.exit(1, f"Its saved runs need `seqlab fetch {' '.join(missing)}` first.\n")
        execute(stage_notebook(stage.name))
    if "run" in options.only and not options.stages:
        execute(NOTEBOOKS.parent / "solutions" / "validation.ipynb")


if __name__ == "__main__":
    main()
