"""HLSL that glslang and Slang compile, with nothing in it that only HLSL 2021 or only older ones have."""

from dataclasses import replace

from .tree import (
    Expression, File, Function, Struct, Variable, columns_of, is_matrix, is_plain, scalar_of, size_of,
)
from .writer import INDENT, Writer, macro_of, missing_value, with_converted_parts

BUILTINS = {
    "fract": "frac", "inversesqrt": "rsqrt", "mix": "lerp", "floatBitsToUint": "asuint", "uintBitsToFloat": "asfloat"
}
HEADING = """\
// Sphermite's shader functions in HLSL, made from its GLSL. A matrix's rows here are what the comments call columns.
// Before this text, name each function that you define: for sphermiteFetchTexel, #define SPHERMITE_USES_FETCH_TEXEL.
// The others give NaN, and cost nothing unless they are called.
"""
SELECT = """\
// A choice for each component. HLSL 2021 and older ones have no way in common to write it.
float2 sphermiteChoose(bool2 c, float2 a, float2 b) { return float2(c.x ? a.x : b.x, c.y ? a.y : b.y); }
float3 sphermiteChoose(bool3 c, float3 a, float3 b) {
    return float3(sphermiteChoose(c.xy, a.xy, b.xy), c.z ? a.z : b.z);
}
"""


def maker_of(struct: str) -> str:
    """HLSL has no constructors, so each struct comes with a function."""
    return "sphermiteMake" + struct.removeprefix("Sphermite")


class Hlsl(Writer):
    reserved = frozenset("""
        centroid half line linear matrix packed pass point precise register sample sampler shared string technique
        texture triangle uniform vector
    """.split())

    def type(self, type: str) -> str:
        if is_matrix(type):
            return f"float{columns_of(type)}x{size_of(type)}"
        return f"{scalar_of(type)}{size_of(type)}" if is_plain(type) and size_of(type) > 1 else type

    def adapt(self, expression: Expression) -> Expression:
        kind, type, parts = expression.kind, expression.type, expression.parts
        if kind == "builtin":
            return replace(expression, text=BUILTINS.get(expression.text, expression.text))
        if kind == "choice" and parts[0].type != "bool":
            return replace(expression, kind="builtin", text="sphermiteChoose")
        if kind == "binary" and any(is_matrix(each.type) for each in parts) and not is_matrix(type):
            return Expression("builtin", "mul", type, [each.ungrouped() for each in reversed(parts)])
        if kind == "make" and not is_plain(type) and not is_matrix(type):
            return replace(expression, kind="builtin", text=maker_of(type))
        if kind == "make" and size_of(type) > 1 and [size_of(each.type) for each in parts] in ([], [1]):
            return Expression("unary", f"({self.type(type)})", type, parts or [Expression("number", "0.0", "float")])
        return with_converted_parts(expression) if kind == "make" else expression

    def typed(self, variable: Variable) -> str:
        return f"{variable.qualifier} {self.type(variable.type)} {self.name(variable.name)}".lstrip()

    def declaration(self, variable: Variable, value: str) -> str:
        return f"{self.typed(variable)} = {value}"

    def constant(self, variable: Variable, value: str) -> str:
        return f"static {self.declaration(variable, value)};"

    def signature(self, function: Function) -> str:
        return f"{self.type(function.type)} {function.name}({', '.join(map(self.typed, function.parameters))})"

    def struct(self, struct: Struct) -> list[str]:
        fields = [each for each, _ in struct.fields]
        if len(fields) <= 4 and not any(remark for _, remark in struct.fields):
            lines = [f"struct {struct.name} {{ {' '.join(self.typed(each) + ';' for each in fields)} }};"]
        else:
            members = [f"{INDENT}{self.typed(each)}; {remark}".rstrip() for each, remark in struct.fields]
            lines = [f"struct {struct.name} {{", *members, "};"]
        return [
            *lines,
            self.signature(Function(maker_of(struct.name), struct.name, fields, [])) + " {",
            f"{INDENT}{struct.name} made = {{ {', '.join(self.name(each.name) for each in fields)} }};",
            f"{INDENT}return made;",
            "}",
        ]

    def fetch(self, function: Function) -> list[str]:
        signature, missing = self.signature(function), self.expression(missing_value(function.type))
        stand_in = f"{signature} {{ return {missing}; }}"
        return [f"#ifdef {macro_of(function)}", signature + ";", "#else", stand_in, "#endif"]

    def library(self, files: list[File]) -> str:
        return "\n".join([HEADING, SELECT, self.files(files)])
