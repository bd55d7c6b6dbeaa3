"""The examples in docs/taggers.md run."""

import os
import re
import subprocess
import sysconfig
from pathlib import Path

MANUAL = (Path(__file__).parents[3] / "docs" / "taggers.md").read_text(encoding="utf-8")


def example(language):
    return re.search(f"```{language}\n(.*?)```", MANUAL, re.S)[1]


def test_the_commands_make_an_accurate_tagger_of_english(tmp_path):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    output = subprocess.check_output(
        ["sh", "-ec", example("sh")], cwd=tmp_path, env={**os.environ, "PATH": path}, text=True
    )
    assert float(re.search(r"Accuracy +([\d.]+)%", output)[1]) > 95
    assert output.splitlines()[-1].startswith("We/PRON sailed/VERB home/")


def test_the_python_example_tags_and_evaluates(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec(example("python"), {})
    tags, accuracy = capsys.readouterr().out.splitlines()
    assert tags.startswith("['DT', 'NNS'")
    assert 0.9 < float(accuracy) < 1
