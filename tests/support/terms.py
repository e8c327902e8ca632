"""Small λ-terms as Python values, apart from lamc's own front end. These functions recurse."""

import functools
import re
import sys
from typing import NamedTuple

sys.setrecursionlimit(100_000)


class Var(NamedTuple):
    name: str


class Lam(NamedTuple):
    name: str
    body: object


class App(NamedTuple):
    function: object
    argument: object


def lams(names, body):
    return functools.reduce(lambda term, name: Lam(name, term), reversed(names), body)


def apps(function, *arguments):
    return functools.reduce(App, arguments, function)


def let(name, value, body):
    return App(Lam(name, body), value)


def parse(text):
    r"""Reads names, parentheses and \x y.t, and nothing else."""
    tokens = re.findall(r"\w+|\S", text)[::-1]

    def atom():
        token = tokens.pop()
        if token == "\\":
            return lams(list(iter(tokens.pop, ".")), application())
        if token == "(":
            inner = application()
            tokens.pop()
            return inner
        return Var(token)

    def application():
        term = atom()
        while tokens and tokens[-1] != ")":
            term = App(term, atom())
        return term

    return application()


def show(term):
    """Plain text, with every abstraction that is applied or is an argument in parentheses."""
    match term:
        case Var(name):
            return name
        case Lam(name, body):
            return f"\\{name}.{show(body)}"
        case App(function, argument):
            left = f"({show(function)})" if isinstance(function, Lam) else show(function)
            right = show(argument) if isinstance(argument, Var) else f"({show(argument)})"
            return f"{left} {right}"


def blc(term, scope=()):
    match term:
        case Var(name):
            return "1" * (scope.index(name) + 1) + "0"
        case Lam(name, body):
            return "00" + blc(body, (name, *scope))
        case App(function, argument):
            return "01" + blc(function, scope) + blc(argument, scope)


def size(term):
    return 1 + sum(size(part) for part in term if not isinstance(part, str))


def free_names(term):
    match term:
        case Var(name):
            return {name}
        case Lam(name, body):
            return free_names(body) - {name}
        case App(function, argument):
            return free_names(function) | free_names(argument)
