"""A shader as a tree, in which every expression knows its GLSL type."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from typing import Callable, Iterator, Literal

#: From the loosest binary operators to the tightest.
OPERATORS = [
    ["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<", ">", "<=", ">="], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]
]
RANK = {operator: rank for rank, operators in enumerate(OPERATORS) for operator in operators}
COMPARISONS = OPERATORS[5] + OPERATORS[6]
SCALARS = {"": "float", "i": "int", "u": "uint", "b": "bool"}


class TranslationError(Exception):
    """The GLSL has something that one of the other languages lacks."""


def is_matrix(type: str) -> bool:
    return re.fullmatch(r"mat\d(x\d)?", type) is not None


def is_plain(type: str) -> bool:
    """Whether it is a scalar or a vector."""
    return type in SCALARS.values() or re.fullmatch(r"[iub]?vec\d", type) is not None


def size_of(type: str) -> int:
    """The components of a vector, the rows of a matrix, or 1."""
    return int(type[-1]) if type[-1].isdigit() else 1


def columns_of(matrix: str) -> int:
    return int(matrix[3])


def scalar_of(type: str) -> str:
    return "float" if is_matrix(type) else SCALARS[type[:-4]] if size_of(type) > 1 else type


def vector_of(scalar: str, size: int) -> str:
    return scalar if size == 1 else f"{'' if scalar == 'float' else scalar[0]}vec{size}"


@dataclass(eq=False)
class Variable:
    name: str
    type: str
    #: "const", "out", "inout" or nothing.
    qualifier: str = ""
    is_changed: bool = False


@dataclass
class Expression:
    #: A "call" is of the library's own `function`, and a "builtin" of the language's. "make" is a constructor.
    kind: Literal[
        "number", "name", "group", "member", "index", "unary", "binary", "choice", "call", "builtin", "make"
    ]
    text: str
    type: str
    parts: list[Expression] = field(default_factory=list)
    variable: Variable | None = None
    function: Function | None = None

    def walk(self) -> Iterator[Expression]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def rewritten(self, rule: Callable[[Expression], Expression]) -> Expression:
        """A copy in which the rule has replaced each part, from the leaves up."""
        return rule(replace(self, parts=[part.rewritten(rule) for part in self.parts]))

    def ungrouped(self) -> Expression:
        return self.parts[0].ungrouped() if self.kind == "group" else self


@dataclass
class Statement:
    kind: Literal["declare", "assign", "count", "call", "return", "if", "while", "for"]
    expressions: list[Expression] = field(default_factory=list)
    #: Of an assignment, or "++" or "--".
    operator: str = ""
    variable: Variable | None = None
    #: For "if", its body and what follows `else`. For "for", its start, its step and its body.
    blocks: list[list[Statement]] = field(default_factory=list)
    #: The lines above it. An empty one is a blank line.
    comments: list[str] = field(default_factory=list)

    def walk(self) -> Iterator[Expression]:
        for expression in self.expressions:
            yield from expression.walk()
        for block in self.blocks:
            for statement in block:
                yield from statement.walk()


@dataclass(eq=False)
class Function:
    name: str
    type: str
    parameters: list[Variable]
    comments: list[str]
    #: None for a fetch, which the user defines.
    body: list[Statement] | None = None
    #: What a language without overloads adds to its name.
    suffix: str = ""

    def walk(self) -> Iterator[Expression]:
        for statement in self.body or []:
            yield from statement.walk()

    def callees(self) -> list[Function]:
        """All that it calls, directly or not."""
        direct = dict.fromkeys(each.function for each in self.walk() if each.function)
        return list(dict.fromkeys(found for callee in direct for found in [callee, *callee.callees()]))

    def fetches(self) -> list[Function]:
        return [each for each in [self, *self.callees()] if each.body is None]


@dataclass(eq=False)
class Struct:
    name: str
    #: Each with the comment at the end of its line.
    fields: list[tuple[Variable, str]]
    comments: list[str]


@dataclass(eq=False)
class Constants:
    declarations: list[Statement]
    comments: list[str]


Definition = Function | Struct | Constants


@dataclass
class File:
    #: Below shaders/.
    path: str
    comments: list[str]
    definitions: list[Definition]


def definitions_in(files: list[File]) -> list[Definition]:
    return [definition for file in files for definition in file.definitions]


def needed_by(functions: list[Function], files: list[File]) -> list[Definition]:
    """Those functions, and all that they use, in the files' order."""
    used = {each for function in functions for each in [function, *function.callees()]}
    types = {each.type for function in used for each in function.parameters}
    types |= {each.type for function in used for each in function.walk()} | {function.type for function in used}
    variables = {each.variable for function in used for each in function.walk()}
    return [
        each for each in definitions_in(files)
        if each in used
        or (isinstance(each, Struct) and each.name in types)
        or (isinstance(each, Constants) and any(one.variable in variables for one in each.declarations))
    ]
