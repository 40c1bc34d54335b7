"""Writes sphermite/_commands.py, with a real keyword and a docstring entry for each row of the table of options.

Usage: write_commands.py EXTENSION. The file goes beside the extension, whose table it reads.
"""

import importlib.util
import json
import re
import sys
import textwrap
from pathlib import Path
from typing import Any

Option = dict[str, Any]
SCALARS = {"flag": "bool", "integer": "int", "number": "float", "text": "str", "file": "PathLike"}
#: In Python these take data in memory as well as a path.
HELD_IN_MEMORY = {"mask", "weight", "color_by", "underlay", "sphere"}
#: Texts for which Python has a form of its own.
IN_PYTHON_FORMS = {
    "ramp": "PathLike",
    "index": "Mapping[str, int] | Sequence[str]",
    "degrees": "tuple[int | None, int | None] | Range",
}


def literal_of(option: Option, text: str) -> str:
    if option["kind"] == "flag":
        return str(text == "1")
    return text if option["kind"] in ("integer", "number") or text.isdigit() else json.dumps(text)


def annotation_of(option: Option, left_out: list[str]) -> str:
    if option["name"] in HELD_IN_MEMORY:
        return "Any"
    if option["name"] in IN_PYTHON_FORMS:
        return IN_PYTHON_FORMS[option["name"]]
    words = [literal_of(option, word) for word in option["words"] if word not in left_out]
    if option["name"] == "layout":
        # Only this keyword decides the result's type. Any other may well come from a variable of the type str.
        return f"Literal[{', '.join(words)}]"
    one = SCALARS.get(option["kind"], "int" if words and words[0].isdigit() else "str")
    if option["parts"] > 1:
        return "Sequence[Range] | str" if one == "str" else f"Sequence[{one}] | Array | str"
    return f"{one} | Sequence[{one}]" if option["repeats"] else one


def parameter_of(option: Option, left_out: list[str]) -> str:
    default = literal_of(option, option["default"]) if option["default"] else "None"
    annotation = annotation_of(option, left_out)
    return f"    {option['name']}: {annotation}{'' if annotation == 'Any' else ' | None'} = {default},"


def entry_of(option: Option) -> str:
    kind = annotation_of(option, []).replace("Any", "array or path").replace("PathLike", "path")
    if option["words"]:
        kind = "{" + ", ".join(literal_of(option, word) for word in option["words"]) + "}"
    default = f"default {literal_of(option, option['default'])}" if option["default"] else "optional"
    has_range = option["kind"] in ("integer", "number") and option["high"] < 1e9
    text = option["help"] + "." + (f" From {option['low']:g} to {option['high']:g}." if has_range else "")
    return "\n".join(
        textwrap.wrap(f"{option['name']} : {kind}, {default}", 120, initial_indent=4 * " ", subsequent_indent=12 * " ")
        + textwrap.wrap(text, 120, initial_indent=8 * " ", subsequent_indent=8 * " ")
    )


def expand(template: str, tables: dict[str, list[Option]]) -> str:
    """A line "@KEYWORDS command" or "@ENTRIES command" stands for that command's options, but for those after a "-"."""

    def lines_for(found: re.Match[str]) -> str:
        left_out = found[3].replace(" -", " ").split()
        options = [option for option in tables[found[2]] if option["name"] not in left_out]
        return "\n".join(parameter_of(each, left_out) if found[1] == "KEYWORDS" else entry_of(each) for each in options)

    return re.sub(r"^ +@(KEYWORDS|ENTRIES) (\w+)(.*)$", lines_for, template, flags=re.MULTILINE)


def main(extension: Path) -> None:
    specification = importlib.util.spec_from_file_location("_native", extension)
    if specification is None or specification.loader is None:
        sys.exit(f"{extension} is no extension of this Python")
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    template = Path(__file__).with_name("commands.py.in").read_text()
    extension.with_name("_commands.py").write_text(expand(template, module.options))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
