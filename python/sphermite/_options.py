"""Keyword arguments as values for the toolkit's table of options."""

import os
from typing import Any, Mapping

import numpy as np

from . import _native

#: For each keyword its uses, and for each use the parts of its value.
Settings = dict[str, list[list[float | bytes]]]


def _part(name: str, value: object) -> float | bytes:
    if isinstance(value, (str, os.PathLike)):
        return os.fsencode(value)
    if isinstance(value, slice) and value.step is None and (value.stop is None or value.stop > 0):
        # The table's ranges include their last number.
        return f"{value.start or 0}:{'' if value.stop is None else value.stop - 1}".encode()
    if isinstance(value, np.floating):
        # float32(0.1) means 0.1, as it prints.
        return float(str(value))
    if isinstance(value, (int, float, np.integer, np.bool_)):
        return float(value)
    raise TypeError(f"{name} cannot be {value!r}")


def _parts(name: str, value: Any) -> list[float | bytes]:
    return [_part(name, part) for part in (value if isinstance(value, (tuple, list, np.ndarray)) else [value])]


def settings_of(command: str, keywords: Mapping[str, Any]) -> Settings:
    """None leaves an option unset, and so does False for one that is no flag."""
    settings: Settings = {}
    for option in _native.options[command]:
        name = option["name"]
        value = keywords.get(name)
        if isinstance(value, Mapping) and option["repeats"]:
            value = [f"{key}={entry}" for key, entry in value.items()]
        elif name == "degrees" and isinstance(value, (tuple, list)) and len(value) == 2:
            value = ":".join("" if end is None else str(end) for end in value)
        is_stray_truth = isinstance(value, (bool, np.bool_)) and option["kind"] != "flag"
        if is_stray_truth and value:
            raise ValueError(f"{name}: expected a value, not True")
        if value is not None and not is_stray_truth:
            uses = value if option["repeats"] and isinstance(value, (tuple, list)) else [value]
            if uses:
                settings[name] = [_parts(name, use) for use in uses]
    return settings


def given_in(command: str, groups: tuple[str, ...], settings: Settings) -> list[str]:
    """The keywords of these groups whose values are not their defaults."""

    def is_default(option: Mapping[str, Any]) -> bool:
        default = option["default"]
        is_numeric = option["kind"] in ("flag", "integer", "number")
        return bool(default) and settings[option["name"]] == [[float(default) if is_numeric else default.encode()]]

    return [
        option["name"]
        for option in _native.options[command]
        if option["group"] in groups and option["name"] in settings and not is_default(option)
    ]
