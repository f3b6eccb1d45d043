"""Runs one call. The interpreter's memory is put back afterwards, so nothing here needs undoing."""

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

# Imported now, since every call would otherwise compile them again.
import base64, collections, csv, dataclasses, functools, hashlib, hmac, itertools, math, re, statistics, string
import textwrap, time, typing, urllib.parse, _strptime

FILE = "<code>"
# Enough for the product of two of SQL's longest decimals. Python's own 28 would round even their sum.
LONG_DECIMAL_DIGITS = 76
BRIDGES = ("js", "pyodide", "pyodide_js", "_pyodide", "_pyodide_core", "ctypes", "_ctypes", "asyncio", "_asyncio")


class Lines(io.TextIOBase):
    def __init__(self, level, log, max_length):
        self.level, self.log, self.max_length, self.rest = level, log, max_length, ""

    def write(self, text):
        *lines, rest = (self.rest + text).split("\n")
        self.rest = rest[: self.max_length]
        for line in lines:
            self.log(self.level, line[: self.max_length])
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


class LongDecimal(decimal.Decimal):
    """A fraction in the input that a float cannot hold. It mixes with floats, and leaves as a number, as they do."""


def staying_long(name):
    operation = getattr(decimal.Decimal, name)

    def method(self, *others, **options):
        others = [decimal.Decimal(repr(each)) if isinstance(each, float) else each for each in others]
        with decimal.localcontext(prec=max(decimal.getcontext().prec, LONG_DECIMAL_DIGITS)):
            result = operation(self, *others, **options)
        return LongDecimal(result) if isinstance(result, decimal.Decimal) else result

    return method


for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
    for side in ("", "r"):
        setattr(LongDecimal, f"__{side}{name}__", staying_long(f"__{side}{name}__"))
for name in ("__neg__", "__pos__", "__abs__", "__round__", "quantize"):
    setattr(LongDecimal, name, staying_long(name))


def revive_long(value, mark):
    if isinstance(value, list):
        return [revive_long(each, mark) for each in value]
    if isinstance(value, dict):
        return {key: revive_long(each, mark) for key, each in value.items()}
    if not (isinstance(value, str) and value.startswith(mark)):
        return value
    digits = value.removeprefix(mark)
    return int(digits) if digits.lstrip("-").isdigit() else LongDecimal(digits)


def plain(mark, value):
    if isinstance(value, LongDecimal) and value.is_finite():
        return mark + str(value)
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


def evaluate(code, input_json, mark):
    given = json.loads(input_json)
    if mark in input_json:
        given = revive_long(given, mark)
    script = sys.modules["__main__"] = types.ModuleType("__main__")
    script.input = script.input_data = given
    script.items = [as_item(each) for each in (given if isinstance(given, list) else [given])]
    exec(compile_script(code), vars(script))
    default = functools.partial(plain, mark)
    text = json.dumps(script.__script__(), default=default, allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    return {"kind": "result", "json": text}


def run(code, input_json, mark, max_message_length, log):
    random.seed()
    streams = Lines("info", log, max_message_length), Lines("warn", log, max_message_length)
    sys.stdout, sys.stderr = streams
    try:
        outcome = evaluate(code, input_json, mark)
    except MemoryError:
        outcome = {"kind": "out of memory"}
    except BaseException as error:
        outcome = fault(error)
    for stream in streams:
        stream.finish()
    return outcome["kind"], outcome.get("json") or json.dumps(outcome)


def seal():
    """Takes away the ways to JavaScript, whose state would outlast a call. The boundary is Deno, not this."""
    for name in list(sys.modules):
        if name.partition(".")[0] in BRIDGES:
            hidden.append(sys.modules.pop(name))
    sys.modules.update(dict.fromkeys(BRIDGES))
    os.environ.clear()


hidden = []
