"""Cells in IPython's syntax leave the names behind that IPython would."""

from contextlib import suppress

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from seqlab.afresh.syntax import is_stub, parse_cell


@pytest.mark.parametrize(
    "cell",
    [
        "%precision 3\nx = 1",
        "!echo a \\\n  b\nx = 1",
        "if True:\n    !echo a\n    x = 1",
        "lines = !echo a\nx = 1",
        "%time x = 1",
        "x = %time 1",
        "\n%%time\nx = 1",
        "%%capture out\nx = 1",
        "%%html\nx = 1",
        "len?\nx = 1",
        "    y = 1\n    x = y",
        ">>> def f():\n...     return 1\n>>> x = f()",
        "x = (7\n     % 2)",
        "%precision 3\nx = (7\n     != 2)",
        "x = '''\n%text\n!text'''",
        "%%writefile part.py\nx = 1\n----\n%run part.py",
    ],
)
def test_a_cell_defines_what_it_does_in_ipython(cell, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ours = {}
    for part in cell.split("----\n"):
        exec(parse_cell(part)[0], ours)
    with suppress(FileNotFoundError):
        (tmp_path / "part.py").unlink()
    config = Config({"HistoryManager": {"enabled": False}})
    shell = InteractiveShell(config=config, ipython_dir=str(tmp_path))
    try:
        for part in cell.split("----\n"):
            shell.run_cell(part).raise_error()
    finally:
        shell.cleanup()
    assert ours.get("x") == shell.user_ns.get("x")


def test_lines_keep_their_numbers():
    assert parse_cell("%%time\n!ls\nx = 1")[1].body[-1].lineno == 3


def test_an_answer_above_the_stubs_last_line_is_no_stub():
    stub = 'def f():\n    """Doc."""\n    # YOUR CODE HERE\n    raise NotImplementedError()'
    assert is_stub(stub) == "f"
    assert is_stub(stub.replace("# YOUR CODE HERE", "return 1")) == ""
