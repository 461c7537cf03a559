"""The public names of each release, with their arguments and members, and which of them no longer work."""

import ast
import dataclasses
import enum
import inspect
import json
from importlib import import_module
from pathlib import Path

RELEASES = sorted(Path(__file__).parent.glob("*.json"))


def arguments(thing):
    """Their names, with `=` after each optional one. None for what is not called."""
    if not (inspect.isclass(thing) or inspect.isfunction(inspect.unwrap(thing)) or inspect.ismethod(thing)):
        return None
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:
        return None
    return " ".join(p.name + "=" * (p.default is not p.empty or p.kind in (2, 4)) for p in parameters)


def members(kind):
    ours = [base for base in kind.__mro__ if base.__module__.startswith("explorer")]
    names = {name for base in ours for name in vars(base)}
    names |= {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    return {name: arguments(getattr(kind, name, None)) for name in sorted(names) if name[0] != "_"}


def offered(package):
    """What to record at a release: every module of this folder, with the names that it defines."""
    found = {}
    for path in sorted(package.rglob("[!_]*.py")) + sorted(package.rglob("__init__.py")):
        module = import_module(".".join(path.relative_to(package.parent).with_suffix("").parts).split(".__")[0])
        names = found[module.__name__] = dict.fromkeys(getattr(module, "__all__", ()))
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            targets = getattr(node, "targets", [getattr(node, "target", node)])
            defined = [
                getattr(part, "id", "_") for target in targets if target is not node for part in ast.walk(target)
            ]
            names |= dict.fromkeys(name for name in [getattr(node, "name", "_"), *defined] if name in vars(module))
        for name in list(names):
            thing = getattr(module, name)
            names[name] = arguments(thing)
            if inspect.isclass(thing) and thing.__module__ == module.__name__:
                names |= {f"{name}.{key}": value for key, value in members(thing).items() if key in own(thing)}
        found[module.__name__] = {name: value for name, value in names.items() if name[0] != "_"}
    return found


def own(kind):
    return vars(kind).keys() | getattr(kind, "__annotations__", {}).keys()


def broken(release):
    for module, names in json.loads(release.read_text(encoding="utf-8")).items():
        for path, then in ({"__name__": None} | names).items():
            name, _, member = path.partition(".")
            try:
                thing = getattr(import_module(module), name)
                now = members(thing)[member] if member else arguments(thing)
            except (ImportError, AttributeError, KeyError) as error:
                yield f"{module}.{path} is gone: {error!r}"
            else:
                if isinstance(thing, enum.EnumType) and not member:
                    continue  # Its arguments are Python's own, and differ between versions.
                if then is not None and not still_takes(then.split(), in_order(thing, then, now, member)):
                    yield f"{module}.{path} took ({then}), and now takes ({now})"


def in_order(thing, then, now, member):
    """A new optional field that is given by keyword only may stand anywhere among the arguments."""
    is_record = dataclasses.is_dataclass(thing) and not member
    free = {f"{field.name}=" for field in dataclasses.fields(thing) if field.kw_only} if is_record else set()
    if inspect.isfunction(thing) and not member:
        free = {f"{name}=" for name in thing.__kwdefaults__ or ()}
    old = {name.rstrip("=") for name in then.split()}
    return [name for name in (now or "").split() if name not in free or name.rstrip("=") in old]


def still_takes(then, now):
    kept = len(now) >= len(then) and all(new in (old, f"{old}=") for old, new in zip(then, now, strict=False))
    return kept and all(new.endswith("=") for new in now[len(then) :])
