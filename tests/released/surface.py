"""What a program can be written against: routes, commands and Python names, as sets of plain facts.

    python -m tests.released.surface > tests/released/<commit>.json

Run it on a release, once. Later code must offer all that the release offered, and require nothing more.
"""

import ast
import dataclasses
import inspect
import json
from enum import EnumType
from importlib import import_module
from pathlib import Path

import typer.main
from pydantic import BaseModel

import counterfoil
from counterfoil.blueprint import openapi
from counterfoil.blueprint.routes import gateway_routes
from counterfoil.cli.main import app

PUBLIC_PACKAGES = ("counterfoil", "counterfoil.client", "counterfoil.logs")
SHOWN_IN_THE_MANUAL = (
    "counterfoil.evaluation.report.Report",
    "counterfoil.evaluation.report.score",
    "counterfoil.evaluation.results.Result",
    "counterfoil.evaluation.results.read_results",
    "counterfoil.evaluation.truth.read_truth",
    "counterfoil.extraction.extract.extract",
)
HANDED_OUT = (
    "counterfoil.domain.document.Summary",
    "counterfoil.domain.extraction.Evidence",
    "counterfoil.domain.extraction.Extraction",
    "counterfoil.domain.transfer_facts.Cep",
    *(
        f"counterfoil.domain.invoice.{name}"
        for name in ("Header", "Invoice", "LineItem", "Party", "Payment", "TaxLine", "Totals")
    ),
)
"""The types of what those give."""


def surface():
    found = {**routes(), **commands(typer.main.get_command(app), "counterfoil"), **python_names()}
    return {name: {side: sorted(facts) for side, facts in sides.items()} for name, sides in found.items()}


def routes():
    document = json.loads(openapi.as_text())
    found = {
        f"{route.method} {route.served_by.path}": {"offers": set(), "requires": set()}
        for route in gateway_routes()
    }
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            found[f"{method.upper()} {path}"] = _operation(operation, document["components"]["schemas"])
    return found


def _operation(operation, schemas):
    offers, requires = set(), set()
    for one in operation.get("parameters", []):
        name = f"{one['in']}:{one['name']}"
        offers |= {fact for fact, _ in _members(one["schema"], schemas, name)}
        requires |= {name} if one.get("required") else set()
    for content in operation.get("requestBody", {}).get("content", {}).values():
        for fact, is_required in _members(content.get("schema", {}), schemas, "body"):
            offers.add(fact)
            requires |= {fact.partition("=")[0]} if is_required else set()
    for status, reply in operation["responses"].items():
        if status < "400":
            offers.add(status)
            for content in reply.get("content", {}).values():
                offers |= {fact for fact, _ in _members(content.get("schema", {}), schemas, status)}
    return {"offers": offers, "requires": requires}


def _members(schema, schemas, path, is_required=False, within=()):
    """Each value that a schema allows, as `path=type` or `path=choice`, and whether it must be there."""
    if (name := schema.get("$ref", "").rpartition("/")[2]) in within:
        return
    if name:
        yield from _members(schemas[name], schemas, path, is_required, (*within, name))
    for option in (*schema.get("anyOf", ()), *schema.get("oneOf", ())):
        yield from _members(option, schemas, path, is_required, within)
    for member, inner in schema.get("properties", {}).items():
        yield from _members(inner, schemas, f"{path}.{member}", member in schema.get("required", ()), within)
    for key, step in (("items", "[]"), ("additionalProperties", ".*")):
        if isinstance(schema.get(key), dict):
            yield from _members(schema[key], schemas, path + step, False, within)
    for choice in schema.get("enum") or [schema.get("type")]:
        if choice:
            yield f"{path}={choice}", is_required


def commands(command, name):
    offers, requires = set(), set()
    arguments = [one for one in command.params if one.param_type_name == "argument"]
    for one in command.params:
        spellings = (
            [f"argument {arguments.index(one)}"] if one in arguments else one.opts + one.secondary_opts
        )
        kind = one.type_descriptor.annotation
        choices = [choice.value for choice in kind] if isinstance(kind, EnumType) else []
        offers |= {*spellings, *(f"{spellings[0]}={choice}" for choice in choices)}
        requires |= {spellings[0]} if one.required else set()
    found = {name: {"offers": offers, "requires": requires}}
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def python_names():
    exported = [
        f"{package}.{name}"
        for package in PUBLIC_PACKAGES
        for name in getattr(import_module(package), "__all__", ())
    ]
    found = {}
    for path in (*exported, *SHOWN_IN_THE_MANUAL, *HANDED_OUT):
        module, _, name = path.rpartition(".")
        thing = getattr(import_module(module), name)
        found[path] = _class(thing) if inspect.isclass(thing) else _call(thing)
    return found


def _class(kind):
    if issubclass(kind, BaseModel):
        found = {"offers": set(kind.model_fields), "requires": set()}
    else:
        found = _call(kind.__init__)
    if dataclasses.is_dataclass(kind):
        found["offers"] |= {field.name for field in dataclasses.fields(kind)}
    ours = [base for base in kind.__mro__ if base.__module__.startswith("counterfoil")]
    for name in {name for base in ours for name in vars(base) if not name.startswith(("_", "model_"))}:
        found["offers"].add(name)
        if inspect.isroutine(method := getattr(kind, name)):
            for side, facts in _call(method).items():
                found[side] |= {f"{name}{fact}" for fact in facts}
    return found


def _call(function):
    offers, requires = set(), set()
    for place, one in enumerate(inspect.signature(function).parameters.values()):
        is_placed = one.kind in (one.POSITIONAL_ONLY, one.POSITIONAL_OR_KEYWORD)
        offers |= {f"({one.name})", *([f"({place}:{one.name})"] if is_placed else [])}
        if one.default is one.empty and one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD):
            requires.add(f"({one.name})")
    return {"offers": offers, "requires": requires}


def import_paths():
    """Every module of the package, with the classes and functions that it defines."""
    root, found = Path(counterfoil.__file__).parent, {}
    for file in sorted(root.rglob("*.py")):
        module = ".".join(file.relative_to(root.parent).with_suffix("").parts).removesuffix(".__init__")
        defined = (getattr(node, "name", "_") for node in ast.parse(file.read_text("utf-8")).body)
        found[module] = [name for name in defined if not name.startswith("_")]
    return found


def _as_lines(entries):
    return ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in sorted(entries.items()))


if __name__ == "__main__":
    print(f'{{"surface": {{\n{_as_lines(surface())}\n}},\n"modules": {{\n{_as_lines(import_paths())}\n}}}}')
