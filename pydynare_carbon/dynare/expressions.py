"""The syntax of statistics: arithmetic over numbers, names and calls. It is never run as code."""

import re
from dataclasses import dataclass

from ..errors import InputError
from ..inputs.names import spell

_TOKEN = re.compile(r"\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([A-Za-z_]\w*)|(\*\*|\S))", re.A)
_LONGEST, _DEEPEST = 1000, 30


@dataclass(frozen=True)
class Node:
    """A name if it has no arguments; else a function or an operator, applied to them."""

    name: str
    arguments: "tuple[Expression, ...]" = ()


Expression = float | Node


def parse(text: object) -> Expression:
    """The tree of an expression."""
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"A statistic is text such as 'std(c)/std(y)', not {text!r}.")
    if len(text) > _LONGEST:
        raise InputError(f"A statistic has at most {_LONGEST:,} characters.")
    return _Parser(text).whole()


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = _TOKEN.findall(spell(text).replace("\u2212", "-"))[::-1]
        self.depth = 0

    def fault(self, problem: str) -> InputError:
        return InputError(f"Cannot read the statistic {self.text!r}: {problem}.")

    def expected(self, what: str) -> InputError:
        found = repr("".join(self.tokens[-1])) if self.tokens else "the end"
        return self.fault(f"expected {what}, and found {found}")

    def take(self, *signs: str) -> str:
        """The next token if it is one of these signs."""
        return str(self.tokens.pop()[2]) if self.tokens and self.tokens[-1][2] in signs else ""

    def whole(self) -> Expression:
        tree = self.sum()
        if self.tokens:
            raise self.expected("one of + - * / ^")
        return tree

    def sum(self) -> Expression:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.fault(f"it nests more than {_DEEPEST} brackets")
        terms = [self.product()]
        while sign := self.take("+", "-"):
            terms.append(self.product() if sign == "+" else Node("-", (self.product(),)))
        self.depth -= 1
        return Node("+", tuple(terms)) if terms[1:] else terms[0]

    def product(self) -> Expression:
        tree = self.signed(with_power=True)
        while sign := self.take("*", "/"):
            tree = Node(sign, (tree, self.signed(with_power=True)))
        return tree

    def signed(self, with_power: bool) -> Expression:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        tree = self.operand()
        if with_power and self.take("^", "**"):
            tree = Node("^", (tree, self.signed(with_power=False)))
            if self.take("^", "**"):
                raise self.fault("a^b^c needs brackets")
        return Node("-", (tree,)) if negative else tree

    def operand(self) -> Expression:
        if self.take("("):
            return self.closed(self.sum())
        if not self.tokens or self.tokens[-1][2]:
            raise self.expected("a number, a name or a bracket")
        number, name, _ = self.tokens.pop()
        if number:
            return float(number)
        if not self.take("("):
            return Node(name)
        arguments = [self.sum()]
        while self.take(","):
            arguments.append(self.sum())
        return self.closed(Node(name, tuple(arguments)))

    def closed(self, tree: Expression) -> Expression:
        if not self.take(")"):
            raise self.expected("a closing bracket")
        return tree
