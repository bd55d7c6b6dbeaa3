"""`make notebooks`: write the visible checks and the copied cells afresh, and run the notebooks."""

import argparse

import nbformat
from nbclient import NotebookClient

from seqlab.atomic import write_atomically
from seqlab.checks.suite import VISIBLE, dump_suites, visible_suites
from seqlab_autograder.authoring.cells import copied_source
from seqlab_autograder.checks.suites import visible_suite
from seqlab_autograder.resources import NOTEBOOKS, stage_notebook
from seqlab_autograder.stages import TOPICS, Stage, load_stage

STEPS = ("checks", "cells", "run")


def write_checks(stage: Stage) -> None:
    suites = [visible_suite(exercise) for exercise in stage.exercises]
    write_atomically(VISIBLE / f"{stage.name}.json", dump_suites(suites))
    visible_suites.cache_clear()


def write_notebook(stage: Stage, execute: bool) -> None:
    path = stage_notebook(stage.name)
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        cell.source = copied_source(stage, cell) or cell.source
    if execute:
        where = {"metadata": {"path": NOTEBOOKS}}
        client = NotebookClient(notebook, timeout=900, resources=where, record_timing=False)
        client.coalesce_streams = True
        client.execute()
        notebook.metadata.language_info = {"name": "python"}  # not this machine's version
    write_atomically(path, nbformat.writes(notebook) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stages", nargs="*", default=list(TOPICS))
    parser.add_argument("--only", nargs="+", choices=STEPS, default=STEPS)
    options = parser.parse_args()
    for stage in map(load_stage, options.stages):
        print(stage.name, flush=True)
        if "checks" in options.only:
            write_checks(stage)
        if {"cells", "run"} & set(options.only):
            write_notebook(stage, execute="run" in options.only)


if __name__ == "__main__":
    main()
