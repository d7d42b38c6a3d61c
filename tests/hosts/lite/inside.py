"""Runs in Pyodide. It stands in for Lite, as Lite's documentation describes it, and answers requests.json."""

import inspect
import json
import sys
import types
from pathlib import Path

ERRORS = {"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}


def arg(name, **options):
    def decorate(function):
        assert name in inspect.signature(function).parameters
        function.__dict__.setdefault("options", {})[name] = options
        return function

    return decorate


def func(function):
    function.registered = True
    return function


def converted(cell, options):
    if isinstance(cell, list):
        return [converted(each, options) for each in cell]
    if isinstance(cell, dict):
        return cell["error"] if options.get("err_to_str") else None
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def called(name, cells):
    """Excel passes every argument as a range, and one that is left out as null."""
    function, given = getattr(main, name), []
    parameters = inspect.signature(function).parameters
    for parameter, cell in zip(parameters, [*cells, *[None] * len(parameters)], strict=False):
        if isinstance(cell, dict) and "call" in cell:
            cell = called(*cell["call"])
        options = function.options[parameter]
        assert options["ndim"] == 2
        given.append(None if cell is None else converted(cell if isinstance(cell, list) else [[cell]], options))
    return [[{"error": cell} if cell in ERRORS else cell for cell in row] for row in function(*given)]


sys.modules["xlwings"] = types.SimpleNamespace(arg=arg, func=func)
sys.path.insert(0, "/job")
main = __import__("main")
requests = json.loads(Path("/job/requests.json").read_text())
report = {
    "platform": sys.platform,
    "help": {name: each.__doc__ for name, each in vars(main).items() if getattr(each, "registered", False)},
    "dry": [called(*request) for request in requests["dry"]],
    "CoolProp loaded early": "CoolProp" in sys.modules,
}
old = types.SimpleNamespace(get_global_param_string=lambda name: "7.2.0")
sys.modules["CoolProp"] = types.SimpleNamespace(CoolProp=old)
report["old"] = [called(*request) for request in requests["old"]]
del sys.modules["CoolProp"]
report["cases"] = [called(*request) for request in requests["cases"]]
Path("/job/report.json").write_text(json.dumps(report, allow_nan=False))
