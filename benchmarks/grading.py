"""Time `seqlab grade` beside stock nbgrader on a simulated class, and as the class grows.

Every run is a fresh command on a fresh course, and writes the gradebook and the feedback.
Stock nbgrader grades only the first students of the class. Its time for the whole class is its
start-up, counted once, plus its mean time a submission. Run this on an otherwise idle machine.
"""

import argparse
import json
import os
import platform
import shutil
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from markdown_table import print_table

from seqlab_autograder.course.creation import ENGINE_LINE, init_course
from seqlab_autograder.course.folders import CONFIG, Course
from seqlab_autograder.course.release import release_stage
from seqlab_autograder.grading.local import cores
from seqlab_autograder.grading.scores import read_scores
from seqlab_autograder.simulation.notebooks import Kind, simulate_submission

# Each ten students in a row have this mix, so a sample of tens has the class's.
MIX: tuple[Kind, ...] = (*("right", "mixed") * 4, "mixed", "blank")
SCRIPTS = Path(sysconfig.get_path("scripts"))

Marks = dict[str, dict[str, float | None]]


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float  # the peak of the resident memory of all its processes, added up


def timed(folder: Path, program: str, *arguments: str) -> Timing:
    began, peak = time.perf_counter(), 0
    with tempfile.TemporaryFile("w+") as log:
        process = psutil.Popen([SCRIPTS / program, *arguments], cwd=folder, stdout=log, stderr=log)
        while True:
            with suppress(psutil.TimeoutExpired):
                status = process.wait(0.25)
                break
            peak = max(peak, resident_bytes(process))
        if status:
            log.seek(0)
            sys.exit(f"{program} failed:\n{log.read()}")
    return Timing(time.perf_counter() - began, peak / 1e6)


def resident_bytes(root: psutil.Process) -> int:
    total = 0
    with suppress(psutil.Error):
        for process in (root, *root.children(recursive=True)):
            with suppress(psutil.Error):
                total += process.memory_info().rss
    return total


def released_course(folder: Path, stage: str, with_show_cells: bool) -> Course:
    course = init_course(folder, stages=[stage])
    if not with_show_cells:
        notebook = json.loads(course.source(stage).read_bytes())
        cells = notebook["cells"]
        cells[:] = [cell for cell in cells if "show" not in cell["metadata"].get("tags", ())]
        course.source(stage).write_text(json.dumps(notebook), encoding="utf-8")
    release_stage(course, stage)
    return course


def with_class(template: Course, stage: str, size: int) -> Course:
    course = Course(template.root.with_name("run"))
    shutil.rmtree(course.root, ignore_errors=True)
    shutil.copytree(template.root, course.root)
    for seed in range(size):
        folder = course.submitted(f"student{seed:04}", stage)
        folder.mkdir(parents=True)
        notebook = simulate_submission(course, stage, MIX[seed % len(MIX)], seed)
        (folder / f"{stage}.ipynb").write_bytes(notebook)
    return course


def marks_of(course: Course, stage: str) -> Marks:
    scores, students = read_scores(course, stage), course.students(stage)
    if unfinished := [s for s in students if s not in scores or scores[s].flagged]:
        sys.exit(f"Not graded: {unfinished}")
    if unanswered := [s for s in students if not course.feedback(s, stage).is_file()]:
        sys.exit(f"No feedback: {unanswered}")
    return {s: {cell: grade.auto for cell, grade in scores[s].grades.items()} for s in students}


def ours(template: Course, stage: str, size: int, jobs: int) -> tuple[Timing, Marks]:
    print(f"seqlab: {size} submissions, {jobs} at a time", file=sys.stderr)
    course = with_class(template, stage, size)
    timing = timed(course.root, "seqlab", "grade", stage, "--jobs", str(jobs))
    return timing, marks_of(course, stage)


def stock(template: Course, stage: str, sample: int, size: int) -> tuple[float, Marks]:
    """The seconds that a class of `size` would take, and the sample's marks."""
    print(f"stock nbgrader: {sample} submissions", file=sys.stderr)
    course = with_class(template, stage, sample)
    config = course.root / CONFIG
    config.write_text(config.read_text(encoding="utf-8").replace(ENGINE_LINE, ""), encoding="utf-8")
    steps = ("autograde", "generate_feedback")
    seconds = sum(timed(course.root, "nbgrader", step, stage).seconds for step in steps)
    start_up = len(steps) * timed(course.root, "nbgrader", "db", "student", "list").seconds
    return start_up + (seconds - start_up) / sample * size, marks_of(course, stage)


def compare(label: str, template: Course, stage: str, size: int, sample: int) -> list[str]:
    sample = min(sample, size)
    theirs, their_marks = stock(template, stage, sample, size)
    cells = [label, f"{theirs:.0f} s (from {sample})"]
    for jobs in (cores(), 1):
        timing, marks = ours(template, stage, size, jobs)
        if differing := [s for s in their_marks if marks[s] != their_marks[s]]:
            sys.exit(f"The marks differ for {differing}")
        cells += [f"{timing.seconds:.1f} s", f"{theirs / timing.seconds:.0f}×"]
    return [*cells, f"{sample} of {sample}"]


def growth(template: Course, stage: str, size: int) -> list[str]:
    timing, _ = ours(template, stage, size, cores())
    each = f"{1000 * timing.seconds / size:.0f} ms"
    return [f"{size:,}", f"{timing.seconds:.1f} s", each, f"{timing.megabytes:.0f} MB"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stage", default="02_viterbi")
    parser.add_argument("--size", type=int, default=200, help="the class that both grade")
    parser.add_argument("--sample", type=int, default=10, help="how many of it nbgrader grades")
    parser.add_argument("--growth", type=int, nargs="*", default=[100, 1000], metavar="SIZE")
    options = parser.parse_args()
    stage, size, sample = options.stage, options.size, options.sample
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

    mix = ", ".join(f"{100 * MIX.count(kind) // len(MIX)}% {kind}" for kind in dict.fromkeys(MIX))
    print(
        f"{stage}; a simulated class ({mix}); Python {platform.python_version()}, {cores()} cores"
    )
    print()
    with tempfile.TemporaryDirectory(prefix="seqlab-benchmark-") as scratch:
        bare = released_course(Path(scratch, "bare"), stage, with_show_cells=False)
        whole = released_course(Path(scratch, "whole"), stage, with_show_cells=True)
        header = ["Stock nbgrader", "seqlab", "Faster", "`--jobs 1`", "Faster", "Equal marks"]
        rows = [
            compare("The same cells (no show cells)", bare, stage, size, sample),
            compare("As students hand them in", whole, stage, size, sample),
        ]
        print_table([f"{size} submissions", *header], rows)
        rows = [growth(whole, stage, each) for each in options.growth]
        print_table(["Submissions", "Time", "Each", "Peak memory"], rows)


if __name__ == "__main__":
    main()
