"""Inside the notebook's process: run cells and call functions on request. It is not trusted."""

import __future__

import ast
import builtins
import inspect
import linecache
import math
import numbers
import os
import pickle
import random
import socket
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from dataclasses import asdict
from types import ModuleType
from typing import Any, NoReturn, Self

import numpy as np

from seqlab.afresh.channel import Kind, Message, take_message
from seqlab.afresh.syntax import parse_cell
from seqlab.checks import wire
from seqlab.checks.observation import observe, standing_in
from seqlab.lab import Lab

_REPORT_EVERY = 0.25  # seconds


class _NoShell:
    """Stands in for `get_ipython()` and `display`: whatever is asked of it does nothing."""

    def __getattr__(self, name: str) -> Self:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __call__(self, *_: object, **__: object) -> Self:
        return self


class _ReportingCalls(list):
    """Reports progress as it is walked, so that one stuck call is told from many slow ones."""

    report: Callable[[], None]

    def __iter__(self) -> Iterator[tuple]:
        last = time.monotonic()
        for arguments in super().__iter__():
            if time.monotonic() - last > _REPORT_EVERY:
                self.report()
                last = time.monotonic()
            yield arguments


class Worker:
    def __init__(self, connection: socket.socket) -> None:
        self._connection = connection
        self._received = bytearray()
        self._flags = ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        self._launcher = sys.modules["__main__"]  # kept alive, though it loses its name
        sys.modules["__main__"] = notebook = ModuleType("__main__")
        self._namespace = vars(notebook)

    def serve(self) -> NoReturn:
        """Answer requests until the connection closes."""
        vars(builtins).update(get_ipython=_NoShell(), display=_NoShell())
        sys.path.append(os.getcwd())  # noqa: PTH109
        random.seed(0)
        np.random.seed(0)
        handlers = {Kind.CELL: self._run_cell, Kind.OBSERVE: self._observe, Kind.CHECK: self._check}
        try:
            while True:
                request = self._receive()
                try:
                    self._send(handlers[request.kind](request))
                except MemoryError:
                    self._namespace.clear()
                    self._send(Message(Kind.OUT_OF_MEMORY))
        finally:
            os._exit(1)

    def _send(self, message: Message) -> None:
        self._connection.sendall(message.encode())

    def _report_progress(self) -> None:
        self._send(Message(Kind.REACHED))

    def _receive(self) -> Message:
        while not (message := take_message(self._received, math.inf)):
            if not (data := self._connection.recv(1 << 16)):
                os._exit(0)
            self._received += data
        return message

    def _run_cell(self, request: Message) -> Message:
        name, value = request.text, None
        try:
            python, tree = parse_cell(request.payload.decode(), name)
            linecache.cache[name] = (len(python), None, python.splitlines(keepends=True), name)
            for index, statement in enumerate(tree.body):
                if index >= request.number:
                    break
                if index:
                    self._report_progress()
                value = self._execute(statement, name)
        except MemoryError:
            raise
        except BaseException as error:
            return _raised(error, name)
        # IPython shows no value after a semicolon, and nbgrader then sees no score.
        silent = python.rstrip().endswith(";")
        return Message(Kind.DONE, number=math.nan if silent else _score(value))

    def _execute(self, statement: ast.stmt, name: str) -> Any:
        if isinstance(statement, ast.Expr):
            code = compile(ast.Expression(statement.value), name, "eval", self._flags, True)
        else:
            code = compile(ast.Module([statement], []), name, "exec", self._flags, True)
        self._flags |= code.co_flags & __future__.annotations.compiler_flag
        value = eval(code, self._namespace)
        if code.co_flags & inspect.CO_COROUTINE:
            import asyncio

            return asyncio.run(value)
        return value

    def _observe(self, request: Message) -> Message:
        name, *stand_ins = request.text.split()
        calls = _ReportingCalls(pickle.loads(request.payload))
        calls.report = self._report_progress
        with standing_in(self._namespace, {each: self._proxy(each) for each in stand_ins}):
            run = observe(self._namespace, name, calls, request.number)
        return Message(Kind.DONE, payload=wire.dumps(run.to_plain()))

    def _proxy(self, name: str) -> Callable:
        def stand_in(*arguments: Any, **keywords: Any) -> Any:
            self._send(Message(Kind.CALL, name, payload=wire.dumps([arguments, keywords])))
            reply = self._receive()
            if reply.kind == Kind.RAISED:
                raise getattr(builtins, reply.text, RuntimeError)(reply.payload.decode())
            return pickle.loads(reply.payload)

        return stand_in

    def _check(self, request: Message) -> Message:
        stage, name = request.text.split()
        verdict = Lab(stage, self._namespace).verdict(name)
        return Message(Kind.DONE, payload=wire.dumps(asdict(verdict)))


def _raised(error: BaseException, name: str) -> Message:
    frames = traceback.walk_tb(error.__traceback__)
    line = next((number for frame, number in frames if frame.f_code.co_filename == name), 0)
    if isinstance(error, SyntaxError) and error.filename == name:
        line, detail = error.lineno or 0, error.msg
    else:
        detail = str(error).partition("\n")[0][:300]
    return Message(Kind.RAISED, f"{type(error).__name__}: {detail}".removesuffix(": "), line)


def _score(value: Any) -> float:
    if isinstance(value, bool | np.bool_):
        return math.inf if value else 0.0
    try:
        return float(value) if isinstance(value, numbers.Real) else math.nan
    except OverflowError:
        return math.nan
