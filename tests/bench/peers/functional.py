"""A term as a functional programmer would write it.

Abstractions and calls take several arguments at once, a redex is a let, and a fixed-point
combinator is a recursive let.
"""

import itertools
from typing import NamedTuple

from support import terms
from support.terms import App, Lam, Var

FIXED_POINTS = [terms.blc(terms.parse(text)) for text in (r"\f.(\x.f (x x)) (\x.f (x x))",
                                                          r"\f.(\x.x x) (\x.f (x x))")]


class Function(NamedTuple):
    parameters: list
    body: object


class Call(NamedTuple):
    function: object
    arguments: list


class Let(NamedTuple):
    name: str
    value: object
    body: object


class Recursive(NamedTuple):
    """The value of `name`, which that value may use."""
    name: str
    value: object


def is_fixed_point(term):
    match term:
        case Lam(_, App(Lam(_, App(Var(), _)), Lam(_, App(Var(), App(Var(), Var()))))):
            return not terms.free_names(term) and terms.blc(term) in FIXED_POINTS
    return False


class Program:
    """The term's binders must have distinct names. `widest` is the most arguments at once."""

    def __init__(self, term, widest, ties_knots=True):
        self.widest, self.ties_knots = widest, ties_knots
        self.arity = {}  # of the names that are known to be functions
        self.combinators = set()  # the names that are bound to a fixed-point combinator
        self.fresh = (f"k{number}" for number in itertools.count())
        self.body = self.convert(term)

    def is_fix(self, term):
        named = isinstance(term, Var) and term.name in self.combinators
        return self.ties_knots and (named or is_fixed_point(term))

    def is_call(self, term):
        return isinstance(term, App) and (not isinstance(term.function, Lam)
                                          or self.is_fix(term.function))

    def note_arity(self, name, value):
        value = value.value if isinstance(value, Recursive) else value
        if isinstance(value, Function):
            self.arity[name] = len(value.parameters)

    def convert(self, term):
        if self.is_fix(term):
            function, knot = next(self.fresh), next(self.fresh)
            return Function([function], Recursive(knot, Call(Var(function), [Var(knot)])))
        if isinstance(term, Var):
            return term
        if isinstance(term, Lam):
            parameters = []
            while isinstance(term, Lam) and len(parameters) < self.widest:
                parameters, term = [*parameters, term.name], term.body
            return Function(parameters, self.convert(term))
        if self.is_call(term):
            return self.convert_call(term)
        (name, body), argument = term
        if self.is_fix(argument):
            self.combinators.add(name)
            return self.convert(body)
        value = self.convert(argument)
        self.note_arity(name, value)
        return Let(name, value, self.convert(body))

    def convert_knot(self, function):
        if isinstance(function, Lam):
            knot, value = function.name, self.convert(function.body)
        else:
            knot = next(self.fresh)
            value = Call(self.convert(function), [Var(knot)])
        self.note_arity(knot, value)
        return Recursive(knot, value)

    def convert_call(self, term):
        arguments = []
        while self.is_call(term):
            arguments, term = [term.argument, *arguments], term.function
        head = self.convert_knot(arguments.pop(0)) if self.is_fix(term) else self.convert(term)
        for first in range(0, len(arguments), self.widest):
            head = Call(head, [self.convert(own) for own in arguments[first:first + self.widest]])
        return head

    def needs_thunk(self, code):
        match code:
            case Var() | Function() | Recursive(_, Function()):
                return False
            case Call(Var(name), arguments):
                return self.arity.get(name, 0) <= len(arguments)
        return True
