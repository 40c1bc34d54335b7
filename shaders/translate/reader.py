"""Reads GLSL's statements, definitions and files."""

import os
import re
from itertools import takewhile
from pathlib import Path

from .expressions import ExpressionReader, Scope
from .tokens import Tokens
from .tree import Constants, Definition, Expression, File, Function, Statement, Struct, Variable, size_of

SHADERS = Path(__file__).resolve().parents[1]


class Reader(ExpressionReader):
    def definitions(self) -> list[Definition]:
        found: list[Definition] = []
        while self.tokens.peek().text:
            comments = [line for line in self.tokens.peek().comments if line]
            if self.tokens.accept("struct"):
                found.append(self.struct(comments))
            elif self.tokens.peek().text == "const":
                found.append(Constants(self.simple_statements(), comments))
                self.tokens.expect(";")
            else:
                found.append(self.function(comments))
        return found

    def struct(self, comments: list[str]) -> Struct:
        struct = Struct(self.tokens.take().text, [], comments)
        self.tokens.expect("{")
        while not self.tokens.accept("}"):
            type, is_last = self.tokens.take().text, False
            while not is_last:
                name, end = self.tokens.take().text, self.tokens.take()
                struct.fields.append((Variable(name, type), end.remark))
                is_last = end.text == ";"
        self.tokens.expect(";")
        self.scope.structs[struct.name] = struct
        return struct

    def function(self, comments: list[str]) -> Function:
        type = self.tokens.take().text
        function = Function(self.tokens.take().text, type, [], comments)
        self.tokens.expect("(")
        while not self.tokens.accept(")"):
            qualifier, type = self.tokens.accept("out", "inout"), self.tokens.take().text
            function.parameters.append(Variable(self.tokens.take().text, type, qualifier))
            self.tokens.accept(",")
        # Overloads differ only by the dimension of their points.
        for other in [each for each in self.scope.functions if each.name == function.name]:
            (function if function.parameters[-1].type == "vec2" else other).suffix = "2d"
        if not self.tokens.accept(";"):
            function.body = self.block(function.parameters)
        self.scope.functions.append(function)
        return function

    def block(self, parameters: list[Variable] | None = None) -> list[Statement]:
        outer = self.scope.variables
        self.scope.variables = outer | {each.name: each for each in parameters or []}
        statements: list[Statement] = []
        self.tokens.expect("{")
        while not self.tokens.accept("}"):
            comments, first = self.tokens.peek().comments, len(statements)
            statements += self.statements()
            statements[first].comments = comments + [remark for remark in [self.tokens.peek(-1).remark] if remark]
        counters = [start.variable.name for each in statements if each.kind == "for"
                    for start in each.blocks[0] if start.variable]
        if len(set(counters)) < len(counters):
            raise self.tokens.error("in older HLSL a loop's variable outlives it, so each loop needs a name of its own")
        self.scope.variables = outer
        return statements

    def statements(self) -> list[Statement]:
        """One of the source's, which becomes several if it declares several variables."""
        if self.tokens.accept("if"):
            condition, body = self.primary().ungrouped(), self.block()
            rest = self.tokens.accept("else") and self.tokens.peek().text
            return [Statement("if", [condition], blocks=[
                body, [] if not rest else self.statements() if rest == "if" else self.block()])]
        if self.tokens.accept("while"):
            return [Statement("while", [self.primary().ungrouped()], blocks=[self.block()])]
        if self.tokens.accept("for"):
            return [self.loop()]
        found = [Statement("return", [self.expression()])] if self.tokens.accept("return") else self.simple_statements()
        self.tokens.expect(";")
        return found

    def loop(self) -> Statement:
        outer = dict(self.scope.variables)
        self.tokens.expect("(")
        start = [] if self.tokens.peek().text == ";" else self.simple_statements()
        if len(start) > 1:
            raise self.tokens.error("a loop declares only one variable")
        self.tokens.expect(";")
        condition = self.expression()
        self.tokens.expect(";")
        step = self.simple_statements()
        self.tokens.expect(")")
        loop = Statement("for", [condition], blocks=[start, step, self.block()])
        self.scope.variables = outer
        return loop

    def simple_statements(self) -> list[Statement]:
        qualifier = self.tokens.accept("const")
        if self.scope.is_type(self.tokens.peek().text):
            type = self.tokens.take().text
            declarations = [self.declaration(type, qualifier)]
            while self.tokens.accept(","):
                declarations.append(self.declaration(type, qualifier))
            return declarations
        if operator := self.tokens.accept("++", "--"):
            return [Statement("count", [self.changed(self.unary())], operator)]
        target = self.unary()
        if operator := self.tokens.accept("=", "+=", "-=", "*=", "/="):
            return [Statement("assign", [self.changed(target), self.expression()], operator)]
        return [Statement("call", [target])]

    def declaration(self, type: str, qualifier: str) -> Statement:
        variable = Variable(self.tokens.take().text, type, qualifier)
        self.tokens.expect("=")
        value = self.expression()
        if value.type != type:
            raise self.tokens.error(f"{variable.name} is a {type}, and is given a {value.type}")
        self.scope.variables[variable.name] = variable
        return Statement("declare", [value], variable=variable)

    def changed(self, target: Expression) -> Expression:
        if target.kind == "member" and size_of(target.type) > 1 and target.parts[0].type not in self.scope.structs:
            raise self.tokens.error("WGSL cannot assign to several components")
        root = target
        while not root.variable:
            root = root.parts[0]
        root.variable.is_changed = True
        return target


def read_files(paths: list[Path]) -> list[File]:
    """Each file once, after those that it includes."""
    scope = Scope()
    files: dict[Path, File] = {}

    def read(path: Path) -> None:
        if path not in files:
            text = path.read_text(encoding="utf-8")
            for include in re.findall(r'^#include "(.*)"', text, re.MULTILINE):
                read((path.parent / include).resolve())
            name = Path(os.path.relpath(path, SHADERS)).as_posix()
            heading = takewhile(lambda line: line.startswith("//"), text.splitlines())
            about_all_languages = [line for line in heading if ".glsl" not in line]
            files[path] = File(name, about_all_languages, Reader(Tokens(name, text), scope).definitions())

    for path in paths:
        read(path.resolve())
    return [file for file in files.values() if file.definitions]


def read_library(*more: Path) -> list[File]:
    """All of shaders/sphermite, and then any further files."""
    folder = SHADERS / "sphermite"
    return read_files([folder / "types.glsl", *sorted(folder.rglob("*.glsl")), *more])
