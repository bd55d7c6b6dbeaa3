"""What Windows would stumble on, as far as the source shows it."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_bytes())
    for folder in ("notebooks", "solutions", "autograder")
    for path in (ROOT / folder).rglob("*.py")
}
UNIX_ONLY = {"fcntl", "grp", "landlockpy", "pty", "pwd", "pyseccomp", "resource", "termios"}


def imported_at_once(tree):
    for node in tree.body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def uses_the_default_encoding(call):
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    keywords = {keyword.arg for keyword in call.keywords}
    if "encoding" in keywords:
        return False
    if name == "open" and ast.unparse(call.func) in ("open", "path.open", "file.open"):
        return not any("b" in str(getattr(each, "value", "")) for each in call.args)
    is_path_method = isinstance(call.func, ast.Attribute) and name in ("read_text", "write_text")
    return is_path_method or (name in ("run", "Popen", "check_output") and "text" in keywords)


def test_only_the_confinement_imports_what_windows_lacks():
    users = {name for name, tree in SOURCES.items() if UNIX_ONLY & set(imported_at_once(tree))}
    assert {Path(name).parent.name for name in users} == {"confinement"}
    assert not {Path(name).stem for name in users} & {"__init__", "launcher"}


def test_no_text_is_read_or_written_in_the_default_encoding():
    calls = [
        f"{name}:{node.lineno}"
        for name, tree in SOURCES.items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and uses_the_default_encoding(node)
    ]
    assert calls == []
