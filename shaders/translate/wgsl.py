"""WGSL that needs no extension."""

from dataclasses import replace

from .tree import (
    Expression, File, Function, Struct, Variable, columns_of, is_matrix, is_plain, scalar_of, size_of, vector_of,
)
from .writer import INDENT, Writer, converted, missing_value, with_converted_parts

SCALARS = {"float": "f32", "int": "i32", "uint": "u32", "bool": "bool"}
BUILTINS = {"inversesqrt": "inverseSqrt", "floatBitsToUint": "bitcast<u32>", "uintBitsToFloat": "bitcast<f32>"}
HEADING = """\
// Sphermite's shader functions in WGSL, made from its GLSL. Put this text in front of your own.
// Define every function that a line "// fn" names here. For one that you have no use for, copy that line's own body.
// `sphermite shaders --only` leaves out all that you do not need.
"""


def widened(value: Expression, size: int) -> Expression:
    type = vector_of(scalar_of(value.type), size)
    return value if value.type == type else Expression("make", type, type, [value.ungrouped()])


def is_pointer(variable: Variable | None) -> bool:
    return variable is not None and variable.qualifier in ("out", "inout")


def is_copied(parameter: Variable) -> bool:
    """A parameter cannot change, so such a one comes under another name, and is copied to a variable."""
    return parameter.is_changed and not is_pointer(parameter)


def given_name(parameter: Variable) -> str:
    return f"given{parameter.name[0].upper()}{parameter.name[1:]}"


class Wgsl(Writer):
    reserved = frozenset("""
        active as attribute cast common do enum filter final from get layout loop macro match meta mod module move
        new null of override pass patch precise ref resource select self set shared smooth static target type union
        use where with
    """.split())
    condition_form = "{}"

    def type(self, type: str) -> str:
        if is_matrix(type):
            return f"mat{columns_of(type)}x{size_of(type)}f"
        if is_plain(type) and size_of(type) > 1:
            return f"vec{size_of(type)}" + ("<bool>" if scalar_of(type) == "bool" else scalar_of(type)[0])
        return SCALARS.get(type, type)

    def adapt(self, expression: Expression) -> Expression:
        kind, text, type, parts = expression.kind, expression.text, expression.type, expression.parts
        if is_pointer(expression.variable):
            return Expression("unary", "*", type, [expression])
        if kind == "group" and parts[0].kind == "builtin":
            return parts[0]
        if kind == "choice":
            return Expression("builtin", "select", type, parts[::-1])
        if kind == "builtin" and text in ("min", "max", "clamp") or kind == "binary" and text in ("&", "|", "^"):
            return replace(expression, parts=[widened(each, size_of(type)) for each in parts])
        if kind == "builtin":
            return replace(expression, text=BUILTINS.get(text, text))
        if kind == "binary" and text in ("<<", ">>"):
            count = converted(parts[1], "uint")
            count = replace(count, text=count.text + "u", type="uint") if count.type == "int" else count
            return replace(expression, parts=[parts[0], widened(count, size_of(type))])
        if kind == "make":
            return with_converted_parts(expression)
        if expression.function:
            passed = [self.address_of(argument) if is_pointer(parameter) else argument
                      for parameter, argument in zip(expression.function.parameters, parts)]
            return replace(expression, text=text + expression.function.suffix, parts=passed)
        return expression

    @staticmethod
    def address_of(variable: Expression) -> Expression:
        return variable.parts[0] if variable.kind == "unary" else Expression("unary", "&", variable.type, [variable])

    def arguments(self, parts: list[Expression]) -> str:
        """In "a < b, c > d", WGSL would see a template."""
        texts = [self.text(each) for each in parts]
        return ", ".join(
            f"({text})" if parts[i].kind == "binary" and " < " in text and " >" in "".join(texts[i + 1:]) else text
            for i, text in enumerate(texts))

    def declaration(self, variable: Variable, value: str) -> str:
        return f"{variable.qualifier or ('var' if variable.is_changed else 'let')} {self.name(variable.name)} = {value}"

    def constant(self, variable: Variable, value: str) -> str:
        return f"const {variable.name}: {self.type(variable.type)} = {value};"

    def signature(self, function: Function) -> str:
        parameters = ", ".join(
            f"{given_name(each) if is_copied(each) else self.name(each.name)}: "
            + (f"ptr<function, {self.type(each.type)}>" if is_pointer(each) else self.type(each.type))
            for each in function.parameters)
        result = "" if function.type == "void" else f" -> {self.type(function.type)}"
        return f"fn {function.name}{function.suffix}({parameters}){result}"

    def function(self, function: Function) -> list[str]:
        first, *rest = super().function(function)
        copies = [f"{INDENT}var {self.name(each.name)} = {given_name(each)};"
                  for each in function.parameters if is_copied(each)]
        return [first, *copies, *rest]

    def struct(self, struct: Struct) -> list[str]:
        members = [f"{INDENT}{self.name(each.name)}: {self.type(each.type)}, {remark}".rstrip()
                   for each, remark in struct.fields]
        return [f"struct {struct.name} {{", *members, "}"]

    def fetch(self, function: Function) -> list[str]:
        return [f"// {self.signature(function)} {{ return {self.expression(missing_value(function.type))}; }}"]

    def library(self, files: list[File]) -> str:
        return "\n".join([HEADING, self.files(files)])
