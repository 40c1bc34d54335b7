"""What the writers of all languages share: statements, operators and the breaking of lines."""

import re
from abc import ABC, abstractmethod
from dataclasses import replace

from .tree import (
    COMPARISONS, RANK, Constants, Definition, Expression, File, Function, Statement, Struct, Variable,
    scalar_of, size_of, vector_of,
)

WIDTH = 130
INDENT = 4 * " "
#: Where a long line may break, from the best place to the worst.
BREAKS = [", ", " : ", " ? ", " || ", " && ", " + ", " - ", " * ", " / "]


def wrapped(line: str, indent: str = "") -> list[str]:
    """Breaks it within as few brackets as it can."""
    if len(line) <= WIDTH or line.lstrip().startswith("//"):
        return [line]
    indent = indent or line[:-len(line.lstrip())] + 2 * INDENT
    depth, places = 0, []
    for i, character in enumerate(line[:WIDTH - 3]):
        depth += (character in "([") - (character in ")]")
        places += [(depth, rank, -i - len(mark)) for rank, mark in enumerate(BREAKS)
                   if i > WIDTH // 3 and line.startswith(mark, i)]
    if not places:
        return [line]
    end = -min(places)[2]
    return [line[:end].rstrip(), *wrapped(indent + line[end:], indent)]


def needs_brackets(operator: str, operand: Expression, is_right: bool) -> bool:
    """Also where only WGSL demands them, since they make the other languages clearer too."""
    if operand.kind != "binary":
        return operand.kind == "choice"
    inner = operand.text
    if operator in ("&", "|", "^", "<<", ">>") or inner in ("&", "|", "^", "&&", "||"):
        return inner != operator or operator in ("<<", ">>")
    return (operator in COMPARISONS and inner in COMPARISONS) or RANK[inner] < RANK[operator] + is_right


def converted(value: Expression, scalar: str) -> Expression:
    is_literal = all(each.kind in ("number", "unary") for each in value.walk()) and value.type == "int"
    if scalar_of(value.type) == scalar or is_literal:
        return value
    type = vector_of(scalar, size_of(value.type))
    return Expression("make", type, type, [value.ungrouped()])


def with_converted_parts(made: Expression) -> Expression:
    """Only GLSL makes a vector of parts that hold another kind of number."""
    if size_of(made.type) == 1 or [size_of(each.type) for each in made.parts] == [size_of(made.type)]:
        return made
    return replace(made, parts=[converted(each, scalar_of(made.type)) for each in made.parts])


class Writer(ABC):
    #: Names in the GLSL that the language has taken. They get an underscore.
    reserved: frozenset[str] = frozenset()
    #: How a condition stands after `if` and `while`.
    condition_form = "({})"

    @abstractmethod
    def type(self, type: str) -> str:
        """The language's name for a type of GLSL."""

    @abstractmethod
    def adapt(self, expression: Expression) -> Expression:
        """One whose parts are adapted already, in forms and names that the language has."""

    @abstractmethod
    def declaration(self, variable: Variable, value: str) -> str:
        """Of a local variable, with no semicolon."""

    @abstractmethod
    def constant(self, variable: Variable, value: str) -> str:
        """Outside of any function."""

    @abstractmethod
    def signature(self, function: Function) -> str:
        """All that stands before its body."""

    @abstractmethod
    def struct(self, struct: Struct) -> list[str]:
        """Its lines."""

    @abstractmethod
    def fetch(self, function: Function) -> list[str]:
        """The lines that stand for a function of the user's."""

    def name(self, name: str) -> str:
        return name + "_" if name in self.reserved else name

    def arguments(self, parts: list[Expression]) -> str:
        return ", ".join(map(self.text, parts))

    def text(self, expression: Expression) -> str:
        """Of an adapted expression."""
        kind, parts = expression.kind, expression.parts

        def part(i: int, is_bracketed: bool) -> str:
            return f"({self.text(parts[i])})" if is_bracketed else self.text(parts[i])

        if kind in ("number", "name"):
            return self.name(expression.text)
        if kind == "group":
            return part(0, True)
        if kind in ("member", "index"):
            whole = part(0, parts[0].kind in ("unary", "binary", "choice"))
            return whole + (f".{self.name(expression.text)}" if kind == "member" else f"[{self.text(parts[1])}]")
        if kind == "unary":
            return expression.text + part(0, parts[0].kind in ("binary", "choice") or parts[0].text == expression.text)
        if kind == "binary":
            left, right = (part(i, needs_brackets(expression.text, parts[i], i == 1)) for i in (0, 1))
            return f"{left} {expression.text} {right}"
        if kind == "choice":
            return f"{part(0, parts[0].kind == 'choice')} ? {part(1, parts[1].kind == 'choice')} : {part(2, False)}"
        return f"{self.type(expression.type) if kind == 'make' else expression.text}({self.arguments(parts)})"

    def expression(self, expression: Expression) -> str:
        return self.text(expression.rewritten(self.adapt))

    def simple_statement(self, statement: Statement) -> str:
        texts = [self.expression(each) for each in statement.expressions]
        if statement.variable:
            return self.declaration(statement.variable, texts[0])
        if statement.kind == "return":
            return f"return {texts[0]}"
        return f" {statement.operator} ".join(texts) if statement.kind == "assign" else texts[0] + statement.operator

    def statement(self, statement: Statement) -> list[str]:
        if not statement.blocks:
            return [self.simple_statement(statement) + ";"]
        condition = self.expression(statement.expressions[0])
        if statement.kind == "for":
            start, step = ("".join(map(self.simple_statement, each)) for each in statement.blocks[:2])
            return [f"for ({start}; {condition}; {step}) {{", *self.block(statement.blocks[2]), "}"]
        lines = [f"{statement.kind} {self.condition_form.format(condition)} {{", *self.block(statement.blocks[0])]
        rest = statement.blocks[1] if statement.kind == "if" else []
        if len(rest) == 1 and rest[0].kind == "if" and not rest[0].comments:
            first, *others = self.statement(rest[0])
            return [*lines, "} else " + first, *others]
        return [*lines, "} else {", *self.block(rest), "}"] if rest else [*lines, "}"]

    def block(self, statements: list[Statement]) -> list[str]:
        return [line and INDENT + line for each in statements for line in each.comments + self.statement(each)]

    def function(self, function: Function) -> list[str]:
        return [self.signature(function) + " {", *self.block(function.body or []), "}"]

    def definition(self, definition: Definition) -> str:
        if isinstance(definition, Struct):
            lines = self.struct(definition)
        elif isinstance(definition, Constants):
            lines = [self.constant(each.variable, self.expression(each.expressions[0]))
                     for each in definition.declarations if each.variable]
        else:
            lines = self.fetch(definition) if definition.body is None else self.function(definition)
        return "".join(piece + "\n" for line in definition.comments + lines for piece in wrapped(line))

    def files(self, files: list[File]) -> str:
        """A blank line stands between definitions. `sphermite shaders --only` cuts the text there."""
        parts = []
        for file in files:
            parts += ["".join(line + "\n" for line in file.comments), *map(self.definition, file.definitions)]
        return "\n".join(filter(None, parts))


def macro_of(fetch: Function) -> str:
    """What a user defines to say that they have this fetch."""
    return "SPHERMITE_USES" + re.sub("([A-Z])", r"_\1", fetch.name.removeprefix("sphermite")).upper()


def missing_value(type: str) -> Expression:
    """NaN, as any type that a fetch returns."""
    if type == "SphermiteSample":
        return Expression("make", type, type, [missing_value("float"), missing_value("vec3")])
    scalar = Expression("builtin", "sphermiteMissing", "float")
    return scalar if type == "float" else Expression("make", type, type, [scalar])
