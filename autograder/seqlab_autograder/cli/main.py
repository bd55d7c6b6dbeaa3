"""Parse the command line and turn a user's error into one line."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from seqlab import __version__
from seqlab.errors import SeqlabError

# Each is a module here with a docstring, EXAMPLE, `configure(parser)` and `run(options)`.
# They import what is slow inside `run`, so that `--help` is quick.
COMMANDS = (
    "demo", "start", "init", "release", "roster", "collect", "grade", "report", "export",
    "status", "gradescope", "audit", "fetch", "train", "tag", "evaluate",
)  # fmt: skip


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see `{self.prog} --help`)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="seqlab", description="A course kit for sequence labelling.")
    parser.add_argument("--version", action="version", version=f"seqlab {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"{__package__}.{name}")
        command = commands.add_parser(
            name,
            help=(module.__doc__ or "").splitlines()[0],
            description=module.__doc__,
            epilog=f"example:\n  {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name must not stop a run on a narrow console
    options = _parser().parse_args(arguments)
    try:
        return options.run(options) or 0
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough; keep Python from complaining at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"seqlab: {place}{error.strerror or error}", file=sys.stderr)
        return 1
    except SeqlabError as error:
        print(f"seqlab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("seqlab: interrupted", file=sys.stderr)
        return 130
