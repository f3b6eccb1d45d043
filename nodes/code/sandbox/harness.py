"""Runs one job. The interpreter's memory is put back afterwards, so nothing here needs undoing."""

import ast
import datetime
import decimal
import enum
import io
import json
import os
import random
import sys
import types
import uuid

# Imported now, since every job would otherwise compile them again.
import base64, collections, csv, dataclasses, functools, hashlib, hmac, itertools, math, re, statistics, string
import textwrap, time, typing, urllib.parse, _strptime

FILE = "<code>"
BRIDGES = ("js", "pyodide", "pyodide_js", "_pyodide", "_pyodide_core", "ctypes", "_ctypes", "asyncio", "_asyncio")


class Lines(io.TextIOBase):
    def __init__(self, level, log, longest):
        self.level, self.log, self.longest, self.rest = level, log, longest, ""

    def write(self, text):
        *lines, rest = (self.rest + text).split("\n")
        self.rest = rest[: self.longest]
        for line in lines:
            self.log(self.level, line[: self.longest])
        return len(text)

    def finish(self):
        if self.rest:
            self.write("\n")


class Unannotate(ast.NodeTransformer):
    """A function may not annotate a global name, unless the annotation is one that is not recorded."""

    def visit_AnnAssign(self, node):
        node.simple = 0
        return node

    def visit_ClassDef(self, node):
        return node

    visit_FunctionDef = visit_AsyncFunctionDef = visit_ClassDef


def is_for_modules_only(statement):
    return isinstance(statement, ast.ImportFrom) and (
        statement.module == "__future__" or statement.names[0].name == "*"
    )


def compile_script(code):
    """A function, so that it may return, whose names are all global, as a script's are."""
    statements = Unannotate().visit(ast.parse(code, FILE)).body
    module = ast.parse("def __script__(): pass")
    function = module.body[0]
    function.body += [each for each in statements if not is_for_modules_only(each)]
    module.body[:0] = filter(is_for_modules_only, statements)

    constants = compile(module, FILE, "exec").co_consts
    body = next(each for each in constants if isinstance(each, types.CodeType))
    names = [name for name in body.co_varnames + body.co_cellvars if name.isidentifier()]
    if names:
        function.body.insert(0, ast.copy_location(ast.Global(names), function))
    return compile(module, FILE, "exec")


def plain(value):
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, (decimal.Decimal, uuid.UUID)):
        return str(value)
    if isinstance(value, enum.Enum):
        return value.value
    if dataclasses.is_dataclass(value):
        return dataclasses.asdict(value)
    if isinstance(value, collections.abc.Iterable) and not isinstance(value, (bytes, bytearray)):
        return list(value)
    raise TypeError(f"The result has a value of type {type(value).__name__}, which JSON cannot hold")


def as_item(value):
    return value if isinstance(value, dict) and value.keys() == {"json"} else {"json": value}


def fault(error):
    if isinstance(error, SyntaxError) and error.filename == FILE:
        return {"kind": "fault", "message": f"{type(error).__name__}: {error.msg}", "line": error.lineno}
    outcome = {"kind": "fault", "message": f"{type(error).__name__}: {error}".removesuffix(": ")}
    trace = error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == FILE:
            outcome["line"] = trace.tb_lineno
        trace = trace.tb_next
    return outcome


def evaluate(code, given):
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    script.input = script.input_data = given
    script.items = [as_item(each) for each in (given if isinstance(given, list) else [given])]
    exec(compile_script(code), vars(script))
    text = json.dumps(script.__script__(), default=plain, allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    return {"kind": "result", "json": text}


def run(code, input_json, longest_message, log):
    random.seed()
    streams = Lines("info", log, longest_message), Lines("warn", log, longest_message)
    sys.stdout, sys.stderr = streams
    try:
        outcome = evaluate(code, json.loads(input_json))
    except MemoryError:
        outcome = {"kind": "out of memory"}
    except BaseException as error:
        outcome = fault(error)
    for stream in streams:
        stream.finish()
    return outcome["kind"], outcome.get("json") or json.dumps(outcome)


def seal():
    """Takes away the ways to JavaScript, whose state would outlast a job. The boundary is Deno, not this."""
    for name in list(sys.modules):
        if name.partition(".")[0] in BRIDGES:
            hidden.append(sys.modules.pop(name))
    sys.modules.update(dict.fromkeys(BRIDGES))
    os.environ.clear()


hidden = []
