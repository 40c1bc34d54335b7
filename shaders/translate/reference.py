"""docs/shader-reference.md: each public definition, with the comment that stands above it."""

import re

from .tree import Constants, Definition, File, Function, Struct, Variable, definitions_in
from .writer import macro_of

OPENING = """\
# Shader reference

Every public function and struct, as GLSL has it. [Shaders](shaders.md) shows how to use them, and
[how HLSL and WGSL differ](shaders.md#other-languages). `shaders/translate` writes this page from the source.

An argument that a function cannot honour gives NaN: a degree or an order that it lacks, a grid with no cell or with
too few texels for its cells, a texel outside its table, a point that is not finite, or a direction that is zero or NaN.
A direction may have any length from 1e-37 to 1e37. Beyond that it gives the right result or NaN, and a cube may read
one infinite component as that axis. A cast with such an argument, or whose surface gives NaN, misses, and its `t` is
NaN. Results that are integers or `bool` cannot show this,
and no function can tell whether a grid is that of your texture. If such an argument is a constant, or a fetch is not
defined, an optimiser may work the NaN out beforehand. wgpu then refuses the SPIR-V with "Float literal is NaN".
GLSL and WGSL do not oblige a device to keep a NaN, so use it to find faults, and let no result depend on it.

## You define

Only those that your calls need. Before flat GLSL or HLSL, define each one's macro.
"""


def is_public(definition: Definition) -> bool:
    return isinstance(definition, Function) and definition.body is not None and "sphermite" not in definition.name


def typed(variable: Variable) -> str:
    return f"{variable.qualifier} {variable.type} {variable.name}".lstrip()


def prose(comments: list[str]) -> str:
    """As Markdown, in which a star must not begin an emphasis."""
    return "\n".join(line.removeprefix("// ") for line in comments).replace("*", "×")


def entry_of(definition: Definition) -> str:
    text = prose(definition.comments)
    if isinstance(definition, Constants):
        head = "const int " + ", ".join(each.variable.name for each in definition.declarations if each.variable)
    elif isinstance(definition, Struct):
        head = f"struct {definition.name} {{ {' '.join(typed(each) + ';' for each, _ in definition.fields)} }}"
        text += "".join(f"\n`{each.name}`: {prose([remark])}" for each, remark in definition.fields if remark)
    else:
        head = f"{definition.type} {definition.name}({', '.join(map(typed, definition.parameters))})"
        if definition.body is None:
            text = re.sub("^You define this: (.)", lambda found: found[1].upper(), text) + f"\n`{macro_of(definition)}`"
        elif fetches := definition.fetches():
            text += "\nNeeds " + " and ".join(f"`{each.name}`" for each in fetches) + "."
    return f"- `{head}`<br>\n" + "".join(f"  {line}\n" for line in text.splitlines())


def reference(files: list[File]) -> str:
    functions = [each for each in definitions_in(files) if isinstance(each, Function)]
    fetches = [each for each in functions if each.body is None]
    public = [each for each in functions if is_public(each)]
    types = {each.type for function in public for each in function.parameters} | {each.type for each in public}
    constants = [each for each in definitions_in(files) if isinstance(each, Constants) and each.comments]
    sections = [OPENING, "".join(map(entry_of, fetches))]
    for file in sorted(files, key=lambda each: (each.path.count("/"), each.path)):
        shown = [each for each in file.definitions
                 if each in public or each in constants or (isinstance(each, Struct) and each.name in types)]
        if shown:
            sections += [f"## {file.path}\n", "".join(map(entry_of, shown))]
    return "\n".join(sections)
