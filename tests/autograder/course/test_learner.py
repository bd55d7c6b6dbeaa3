import os
import sys
from pathlib import Path

from courses import STAGE, files, make_course

from seqlab_autograder.cli.main import main


def test_start_gives_the_handout_and_opens_it(tmp_path, monkeypatch):
    opened = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda _, command: opened.append((Path.cwd(), command)))
    assert main(["start", STAGE]) == 0
    assert opened == [(tmp_path / STAGE, [sys.executable, "-m", "jupyterlab", f"{STAGE}.ipynb"])]
    assert files(tmp_path / STAGE) == files(make_course(tmp_path / "course").release(STAGE))


def test_start_again_keeps_the_work_and_restores_what_is_missing(tmp_path, capsys):
    command = ["start", STAGE, str(tmp_path), "--no-open"]
    assert main(command) == 0
    (tmp_path / f"{STAGE}.ipynb").write_text("my work")
    before = files(tmp_path)
    (tmp_path / "seqlab" / "lab.py").unlink()
    (tmp_path / "corpus" / "dev.conllu.gz").unlink()
    assert main(command) == 0
    assert files(tmp_path) == before
    assert "Kept your work" in capsys.readouterr().out
