"""A study as a TOML file, whose keys are the arguments of `Study`."""

import json
import re
import tomllib
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from pqcr_explore import api
from pqcr_explore.model.choices import choose
from pqcr_explore.model.errors import InputError
from pqcr_explore.model.notation import to_text
from pqcr_explore.model.problem import Problem
from pqcr_explore.study.description import Study
from pqcr_explore.study.strategies import IN_FILE, reference

VERSION = 1
_KEYS = ("version", *(field.name for field in fields(Study) if field.name != "folder"))


def from_toml(text: str, name: str = "study", folder: Path | None = None) -> Study:
    """The study that `text` describes. Without a `folder` it may name no Python file."""
    try:
        settings = {choose("key", k, _KEYS): value for k, value in tomllib.loads(text).items()}
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The study is not valid TOML: {error}.") from None
    if (version := settings.pop("version", VERSION)) != VERSION:
        raise InputError(f"The study has version {version!r:.20}; this release reads {VERSION}.")
    if "instances" not in settings:
        raise InputError("The study needs the key 'instances', as in instances = [\"b.20.*\"].")
    if folder is None and any(map(IN_FILE.search, _texts(settings.get("quadratizations")))):
        raise InputError("This study names a Python file: run it with `pqcr-explore study`.")
    settings.setdefault("name", name)
    listed = settings["instances"]
    settings["instances"] = map(_instance, listed if isinstance(listed, list) else [listed])
    return Study(**settings, folder=folder or ".")


def to_toml(study: Study) -> str:
    settings = {"version": VERSION, "name": study.name} | study.settings()
    if "quadratizations" in settings:
        named = {label: reference(strategy) for label, strategy in study.quadratizations.items()}
        usual = all(label in (text, text.rpartition(":")[2]) for label, text in named.items())
        settings["quadratizations"] = list(named.values()) if usual else named
    return "".join(f"{key} = {_value(value)}\n" for key, value in settings.items())


def _instance(entry: Any) -> Any:
    if not isinstance(entry, Mapping):
        return entry
    table = {choose("key of an instance", key, ("name", "text")): v for key, v in entry.items()}
    if not isinstance(table.get("text"), str):
        raise InputError('A typed instance needs its text, as in { name = "a", text = "x y z" }.')
    return api.problem(table["text"], name=str(table.get("name", "")))


def _texts(value: Any) -> list[str]:
    items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return [value] if isinstance(value, str) else [x for x in items if isinstance(x, str)]


def _value(value: Any) -> str:
    match value:
        case Problem():
            return _value({"name": value.name, "text": to_text(value)})
        case dict():
            pairs = (f"{k if re.fullmatch('[a-z]+', k) else _value(k)} = {_value(v)}"
                     for k, v in value.items())  # fmt: skip
            return f"{{ {', '.join(pairs)} }}"
        case list():
            items = list(map(_value, value))
            if sum(map(len, items)) < 70:
                return f"[{', '.join(items)}]"
            return "[\n" + "".join(f"  {item},\n" for item in items) + "]"
        case float() if value.is_integer() and value < 1e15:
            return str(int(value))
    # JSON's strings, numbers and booleans are TOML's too, but for this one control character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
