"""Grading one submission. This runs wherever the workers are, and touches no course folder."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from seqlab.errors import SeqlabError
from seqlab_autograder.grading.job import Graded, Job
from seqlab_autograder.grading.submissions import Submission
from seqlab_autograder.running.examine import examine
from seqlab_autograder.running.reading import likeness, read_notebook


def grade_submission(job: Job, submission: Submission) -> Graded:
    expected = f"{job.stage}.ipynb"
    name, content, doubt = _choose(job, submission.files, expected)
    examined = examine(
        job.stage, job.source, content, job.secret, confined=job.confined, corpus=job.corpus
    )
    result = examined.result
    if name != expected:
        note = f"The file that was graded is “{name}”; the usual name is {expected}."
        result = replace(result, repairs=(note, *result.repairs))
    result = replace(result, attention=submission.problem or result.attention or doubt)
    answers = {
        cell["metadata"]["nbgrader"]["grade_id"]: cell["source"]
        for cell in examined.notebook["cells"]
        if cell["metadata"].get("nbgrader", {}).get("solution")
    }
    return Graded(result, json.dumps(examined.notebook).encode(), answers)


def _choose(
    job: Job, files: tuple[tuple[str, bytes], ...], expected: str
) -> tuple[str, bytes, str]:
    """The name and content of the student's work, and any doubt that it is the right file."""
    if len(files) <= 1:
        return (*files[0], "") if files else (expected, b"", "")
    contents = dict(files)
    work = {name: code for name, content in files if (code := _worked_code(job, content))}
    if expected in work or not work:
        name = expected if expected in contents else files[0][0]
        return name, contents[name], ""
    name = min(work, key=lambda name: (_stubs(work[name]), name))
    doubt = ""
    if len(set(work.values())) > 1:
        doubt = f"Several notebooks hold answers ({', '.join(work)}); “{name}” was graded."
    return name, contents[name], doubt


def _worked_code(job: Job, content: bytes) -> str:
    """A notebook's code, if it is this stage's and has an answer in it."""
    source = read_notebook(job.source)
    try:
        notebook = read_notebook(content)
    except SeqlabError:
        return ""
    code, blanks = _code(notebook), _code(source).count("BEGIN SOLUTION")
    return code if likeness(notebook, source) and _stubs(code) < blanks else ""


def _code(notebook: Mapping[str, Any]) -> str:
    return "\n".join(cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code")


def _stubs(code: str) -> int:
    return code.count("raise NotImplementedError")
