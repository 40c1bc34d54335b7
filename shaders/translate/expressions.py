"""Reads GLSL's expressions, and finds their types."""

import re
from dataclasses import dataclass, field

from .tokens import NUMBER, Tokens
from .tree import (
    COMPARISONS, OPERATORS, Expression, Function, Struct, Variable,
    columns_of, is_matrix, is_plain, scalar_of, size_of, vector_of,
)

LIKE_FIRST_ARGUMENT = """
    abs ceil clamp exp exp2 floor fract inversesqrt log2 max min mix normalize round sign sqrt trunc
""".split()
RESULTS = {
    "all": "bool", "any": "bool", "dot": "float", "length": "float",
    "floatBitsToUint": "uint", "uintBitsToFloat": "float",
}
BY_COMPONENT = {"equal": "==", "notEqual": "!=", "lessThan": "<", "greaterThan": ">"}


@dataclass
class Scope:
    variables: dict[str, Variable] = field(default_factory=dict)
    structs: dict[str, Struct] = field(default_factory=dict)
    functions: list[Function] = field(default_factory=list)

    def is_type(self, word: str) -> bool:
        return is_plain(word) or is_matrix(word) or word in self.structs


def product_type(left: str, right: str) -> str:
    if is_matrix(right) and size_of(left) > 1:
        return vector_of("float", columns_of(right))
    if is_matrix(left) and size_of(right) > 1:
        return vector_of("float", size_of(left))
    return left if size_of(left) > 1 else right


class ExpressionReader:
    def __init__(self, tokens: Tokens, scope: Scope) -> None:
        self.tokens = tokens
        self.scope = scope

    def expression(self) -> Expression:
        condition = self.binary(0)
        if not self.tokens.accept("?"):
            return condition
        when_true = self.expression()
        self.tokens.expect(":")
        return self.choice(condition, when_true, self.expression())

    def choice(self, condition: Expression, when_true: Expression, when_false: Expression) -> Expression:
        """WGSL and older HLSL compute both sides, and choose only among scalars and vectors."""
        called = [each.function for side in (when_true, when_false) for each in side.walk() if each.function]
        if not is_plain(when_true.type) or any(each.fetches() for each in called):
            raise self.tokens.error("a choice of matrices, structs or fetches needs an if")
        parts = [condition.ungrouped(), when_true.ungrouped(), when_false.ungrouped()]
        return Expression("choice", "", when_true.type, parts)

    def binary(self, rank: int) -> Expression:
        if rank == len(OPERATORS):
            return self.unary()
        left = self.binary(rank + 1)
        while operator := self.tokens.accept(*OPERATORS[rank]):
            left = self.operation(operator, left, self.binary(rank + 1))
        return left

    def operation(self, operator: str, left: Expression, right: Expression) -> Expression:
        if operator in COMPARISONS:
            each = Expression("binary", operator, vector_of("bool", size_of(left.type)), [left, right])
            # GLSL compares whole vectors, and the others compare their components.
            whole = Expression("builtin", "all" if operator == "==" else "any", "bool", [each])
            return each if each.type == "bool" else whole
        if (is_matrix(left.type) or is_matrix(right.type)) and operator != "*":
            raise self.tokens.error(f"matrices have no {operator} here")
        if is_matrix(left.type) and is_matrix(right.type):
            raise self.tokens.error("two matrices have no product here")
        type = left.type if operator in ("<<", ">>") else product_type(left.type, right.type)
        return Expression("binary", operator, type, [left, right])

    def unary(self) -> Expression:
        if operator := self.tokens.accept("-", "!"):
            operand = self.unary()
            return Expression("unary", operator, operand.type, [operand])
        found = self.primary()
        while opening := self.tokens.accept(".", "["):
            found = self.member(found) if opening == "." else self.element(found)
        return found

    def member(self, whole: Expression) -> Expression:
        name = self.tokens.take().text
        if whole.type in self.scope.structs:
            fields = {each.name: each.type for each, _ in self.scope.structs[whole.type].fields}
            return Expression("member", name, fields[name], [whole])
        return Expression("member", name, vector_of(scalar_of(whole.type), len(name)), [whole])

    def element(self, whole: Expression) -> Expression:
        index = self.expression()
        self.tokens.expect("]")
        type = vector_of("float", size_of(whole.type)) if is_matrix(whole.type) else scalar_of(whole.type)
        return Expression("index", "", type, [whole, index])

    def primary(self) -> Expression:
        word = self.tokens.take().text
        if word == "(":
            inner = self.expression()
            self.tokens.expect(")")
            return Expression("group", "", inner.type, [inner])
        if word in ("true", "false"):
            return Expression("number", word, "bool")
        if re.fullmatch(NUMBER, word):
            is_whole = word.isdigit() or word.startswith("0x")
            return Expression("number", word, "uint" if word.endswith("u") else "int" if is_whole else "float")
        if self.tokens.accept("("):
            arguments: list[Expression] = []
            while not self.tokens.accept(")"):
                arguments.append(self.expression())
                self.tokens.accept(",")
            return self.make(word, arguments) if self.scope.is_type(word) else self.call(word, arguments)
        if word not in self.scope.variables:
            raise self.tokens.error(f"{word} is unknown here")
        return Expression("name", word, self.scope.variables[word].type, variable=self.scope.variables[word])

    def make(self, type: str, arguments: list[Expression]) -> Expression:
        if is_matrix(type):
            sizes = [size_of(each.type) for each in arguments]
            columns, rows = columns_of(type), size_of(type)
            if [each.text for each in arguments] == ["0.0"]:
                return Expression("make", type, type)
            if sizes not in ([rows] * columns, [1] * rows * columns):
                raise self.tokens.error("a matrix is made of whole columns, of scalars, or of 0.0")
        elif is_plain(type) and size_of(arguments[0].type) > size_of(type):
            first = vector_of(scalar_of(arguments[0].type), size_of(type))
            arguments = [Expression("member", "xyz"[:size_of(type)], first, arguments)]
        return Expression("make", type, type, arguments)

    def call(self, name: str, arguments: list[Expression]) -> Expression:
        types = [each.type for each in arguments]
        for function in self.scope.functions:
            if function.name == name and [each.type for each in function.parameters] == types:
                for parameter, argument in zip(function.parameters, arguments):
                    if parameter.qualifier:
                        if not argument.variable:
                            raise self.tokens.error(f"{name} can change only a whole variable")
                        argument.variable.is_changed = True
                return Expression("call", name, function.type, arguments, function=function)
        if name in BY_COMPONENT:
            return Expression("binary", BY_COMPONENT[name], vector_of("bool", size_of(types[0])), arguments)
        if name == "mix" and scalar_of(types[2]) == "bool":
            condition = arguments[2]
            is_one_flag = condition.kind == "make" and [each.type for each in condition.parts] == ["bool"]
            return self.choice(condition.parts[0] if is_one_flag else condition, arguments[1], arguments[0])
        if name == "transpose" and "x" not in types[0]:
            return Expression("builtin", name, types[0], arguments)
        if name not in LIKE_FIRST_ARGUMENT and name not in RESULTS:
            raise self.tokens.error(f"{name}({', '.join(types)}) is unknown here")
        return Expression("builtin", name, RESULTS.get(name, types[0]), arguments)
