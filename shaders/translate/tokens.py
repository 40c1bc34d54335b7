"""GLSL as a stream of words, each with the comments before it."""

import re
from dataclasses import dataclass

from .tree import TranslationError

NUMBER = r"0x[0-9a-fA-F]+u?|\d+(?:\.\d*)?(?:e[-+]?\d+)?u?"
WORD = re.compile(rf"//.*|{NUMBER}|\w+|\+\+|--|&&|\|\||<<|>>|[-+*/<>=!]=|\S")


@dataclass
class Token:
    text: str
    line: int
    #: The lines above it. An empty one is a blank line.
    comments: list[str]
    #: The comment that follows it on its line.
    remark: str = ""


class Tokens:
    """Macros are for GLSL alone. So this skips each #define with its comment, and each #ifdef up to its #else."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.tokens: list[Token] = []
        self.next = 0
        comments: list[str] = []
        is_skipping = False
        for number, line in enumerate(map(str.strip, text.splitlines()), 1):
            if line.endswith("\\"):
                raise TranslationError(f"{path}:{number}: GLSL 3.30 and Babylon.js have no continued lines")
            if line.startswith("#"):
                is_skipping = line.startswith("#ifdef")
                comments = []
            elif not line or line.startswith("//"):
                comments.append(line)
            elif not is_skipping:
                for word in WORD.findall(line):
                    if word.startswith("//"):
                        self.tokens[-1].remark = word
                    else:
                        self.tokens.append(Token(word, number, comments))
                    comments = []
        self.tokens.append(Token("", len(text.splitlines()), []))

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.next + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        if not self.peek().text:
            raise self.error("the file ends early")
        self.next += 1
        return self.peek(-1)

    def accept(self, *choices: str) -> str:
        """Takes the next word if it is one of these."""
        return self.take().text if self.peek().text in choices else ""

    def expect(self, text: str) -> Token:
        if self.peek().text != text:
            raise self.error(f"expected {text}, and not {self.peek().text}")
        return self.take()

    def error(self, message: str) -> TranslationError:
        return TranslationError(f"{self.path}:{self.peek().line}: {message}")
