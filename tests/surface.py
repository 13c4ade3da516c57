"""The public surface, a line for each promise. `python -m tests.surface` adds what is new.

JSON keys are not found here: add a line "key COMMAND PATH" for each new one.
"""

import inspect
from dataclasses import fields, is_dataclass
from pathlib import Path

import acquisition
import processing
import speller.cli
from speller.cli.parser import make_parser

PROMISES = Path(__file__).parent / "fixtures" / "surface.txt"
OURS = ("acquisition", "processing", "speller")


def promised():
    return set(PROMISES.read_text().splitlines())


def present():
    return {*_library(), *_commands()}


def keys_missing_from(result, command, flags):
    """The promised keys that a command's JSON lacks. `evaluate` has other keys for each mode."""
    modes = [flag for flag in ("--list", "--type") if command == "evaluate" and flag in flags]
    start = f"key {''.join([command, *modes[:1]])} "
    paths = [line.removeprefix(start) for line in promised() if line.startswith(start)]
    assert paths, f"{PROMISES.name} has no keys of {command}"
    return [path for path in paths if not _has(result, path.split("."))]


def _has(value, path):
    if isinstance(value, list) and path:
        return all(_has(part, path) for part in value)
    return not path or (path[0] in value and _has(value[path[0]], path[1:]))


def _library():
    for module in (acquisition, processing, speller.cli):
        for name in module.__all__:
            yield from _describe(f"{module.__name__}.{name}", getattr(module, name))


def _describe(name, thing):
    yield f"name {name}"
    if isinstance(thing, dict) and name.rpartition(".")[2].isupper():
        yield from (f"entry {name} {key}" for key in thing)
    if inspect.isclass(thing):
        own = [base for base in thing.__mro__ if base.__module__.startswith(OURS)]
        members = {member for base in own for member in vars(base)}
        members |= {field.name for field in fields(thing)} if is_dataclass(thing) else set()
        for member in members:
            if not member.startswith(("_", "set_")):  # scikit-learn adds setters of its own
                yield from _describe(f"{name}.{member}", getattr(thing, member, None))
        if issubclass(thing, Exception):
            yield from (f"base {name} {base.__name__}" for base in thing.__mro__[1:-2])
            return
    if callable(thing):
        parameters = inspect.signature(thing).parameters.values()
        yield " ".join(["needs", name, *(p.name for p in parameters if p.default is p.empty)])
        for place, parameter in enumerate(parameters):
            by_name = parameter.kind == parameter.KEYWORD_ONLY
            yield f"argument {name} {'keyword' if by_name else place} {parameter.name}"


def _commands():
    parser = make_parser()
    commands = {"speller": parser, **parser._subparsers._group_actions[0].choices}
    for command, own in commands.items():
        yield f"command {command}"
        for flag, action in own._option_string_actions.items():
            yield f"flag {command} {flag}"
            yield from (f"choice {command} {flag} {choice}" for choice in action.choices or ())


if __name__ == "__main__":
    PROMISES.write_text("".join(f"{line}\n" for line in sorted(promised() | present())))
