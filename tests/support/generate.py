"""Seeded random terms that are rich in sharing.

Untyped random terms mostly stop at once or never. So generation follows loose types (Church and
Scott data, and functions on them), which makes terms compute, and breaks the types now and then.
A scope maps each name to its type. A function's type is the pair (argument, result).
"""

import itertools
import random

from .terms import App, Lam, Var, apps, lams, let, parse

NEUTRAL, BOOL, CHURCH, SCOTT, LIST = "neutral", "bool", "church", "scott", "list"
DATA = (NEUTRAL, BOOL, CHURCH, SCOTT, LIST)

IDENTITY = parse(r"\x.x")
OMEGA = parse(r"(\x.x x) (\x.x x)")
FIXED_POINTS = [parse(text) for text in (
    r"\f.(\x.x x) (\x.f (x x))",
    r"\f.(\x.f (x x)) (\x.f (x x))",
    r"(\x f.f (x x f)) (\x f.f (x x f))",
    r"\f.(\x.x x) (\x.f (\v.x x v))")]
COMBINATORS = [parse(text) for text in (
    r"\x.x", r"\x y.x", r"\x y z.x z (y z)", r"\f g x.f (g x)", r"\f x y.f y x", r"\f x.f x x",
    r"\x.x x", r"\x f.f x", r"\f x.f (f x)", r"\x y p.p x y")]
ARITHMETIC = [parse(text) for text in (
    r"\m n f x.m f (n f x)", r"\m n f.m (n f)", r"\m n.n m",
    r"\m n f x.m (\g h.h (g f)) (\u.n f x) (\u.u)")]
TRUE, FALSE = parse(r"\a b.a"), parse(r"\a b.b")
SUCCESSOR, CONS = parse(r"\n z s.s n"), parse(r"\h t n c.c h t")


def church(number):
    return parse(r"\f x." + "f (" * number + "x" + ")" * number)


def repeated(term, times):
    """A term in whose normal form the term is normalized afresh so many times, by the same code."""
    return Lam("out", apps(church(times), Lam("rest", apps(Var("out"), term, Var("rest"))),
                           Var("out")))


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def term(self, constants=()):
        """A term whose free variables are among the constants. It may have no normal form."""
        self.numbers = itertools.count()
        binders = self.names(self.random.choice((0, 1, 1, 2, 3)))
        scope = dict.fromkeys([*constants, *binders], NEUTRAL)
        return lams(binders, self.shared(self.kind(), scope, self.random.randint(6, 36)))

    def chance(self, probability):
        return self.random.random() < probability

    def names(self, count):
        """Mostly new names. A few are used again, so that binders shadow each other."""
        return ["x" if self.chance(0.03) else f"v{next(self.numbers)}" for _ in range(count)]

    def kind(self):
        if self.chance(0.4):
            return (self.random.choice(DATA) if self.chance(0.8) else self.kind(), self.kind())
        return self.random.choice(DATA)

    def several(self, kinds, scope, size):
        return [self.make(kind, scope, size // len(kinds)) for kind in kinds]

    def under(self, kinds, kind, scope, size):
        """An abstraction with a binder of each of the kinds."""
        names = self.names(len(kinds))
        return lams(names, self.make(kind, scope | dict(zip(names, kinds)), size))

    def make(self, kind, scope, size):
        if self.chance(0.02):
            kind = self.kind()
        if size <= 1:
            return self.leaf(kind, scope)
        forms = {self.shared: 4, self.call: 8, self.build: 5, self.branch: 3, self.iterate: 2,
                 self.recurse: 1.5, self.chain: 1, self.neutral: 2, self.wide: 0.5,
                 self.combinator: 1, self.discard: 0.3}
        form, = self.random.choices(list(forms), list(forms.values()))
        return form(kind, scope, size - 1)

    def leaf(self, kind, scope):
        fitting = [name for name in scope if scope[name] == kind]
        if fitting and self.chance(0.9):
            return Var(self.random.choice(fitting[-3:]))
        if scope and self.chance(1 if kind == NEUTRAL else 0.15):
            return Var(self.random.choice(list(scope)))
        return self.build(kind, scope, 0)

    def shared(self, kind, scope, size):
        """A let whose variable is used several times, some of them under further binders."""
        name, = self.names(1)
        own = kind if self.chance(0.3) else self.kind()
        value = self.make(own, scope, size // 2)
        inner = scope | {name: own}
        if self.chance(0.5):
            return let(name, value, self.make(kind, inner, size // 2 + 1))
        uses = [self.use(name, inner, size // 6) for _ in range(self.random.randint(2, 4))]
        return let(name, value, self.observe(uses, inner))

    def use(self, name, scope, size):
        binders = self.names(self.random.choice((0, 0, 1, 2)))
        term, kind = Var(name), scope[name]
        scope = scope | dict.fromkeys(binders, NEUTRAL)
        while isinstance(kind, tuple) and self.chance(0.75):
            term, kind = App(term, self.make(kind[0], scope, size)), kind[1]
        return lams(binders, App(term, self.leaf(NEUTRAL, scope)) if self.chance(0.2) else term)

    def observe(self, arguments, scope):
        """The arguments after a variable that is likely open, so that each gets normalized."""
        heads = [name for name in scope if scope[name] == NEUTRAL]
        if heads and self.chance(0.8):
            return apps(Var(self.random.choice(heads)), *arguments)
        name, = self.names(1)
        return Lam(name, apps(Var(name), *arguments))

    def neutral(self, _kind, scope, size):
        kinds = [self.kind() for _ in range(self.random.randint(1, 3))]
        return self.observe(self.several(kinds, scope, size), scope)

    def call(self, kind, scope, size):
        """A variable applied to enough arguments to give the kind, so often to only some."""
        calls = []
        for name, result in scope.items():
            arguments = []
            while isinstance(result, tuple):
                arguments, result = [*arguments, result[0]], result[1]
                if result == kind:
                    calls.append((name, arguments))
        if not calls:
            own = self.kind()
            return apps(*self.several([(own, kind), own], scope, size))
        name, arguments = self.random.choice(calls)
        return apps(Var(name), *self.several(arguments, scope, size))

    def build(self, kind, scope, size):
        if isinstance(kind, tuple):
            return self.under([kind[0]], kind[1], scope, size)
        if kind == BOOL:
            return self.random.choice((TRUE, FALSE))
        if kind == CHURCH and size > 2:
            operation = self.random.choice(ARITHMETIC)
            return apps(operation, *self.several([CHURCH, CHURCH], scope, size))
        if kind == CHURCH:
            return church(self.random.choice((0, 1, 2, 2, 3, 3, 4)))
        if kind == NEUTRAL:
            return self.neutral(kind, scope, size) if size > 1 else IDENTITY
        if size == 0 and self.chance(0.4):
            return TRUE
        step = SUCCESSOR if kind == SCOTT else App(CONS, self.make(CHURCH, scope, size // 2))
        if size == 0:
            return apps(church(self.random.randint(2, 5)), step, TRUE)
        return App(step, self.make(kind, scope, size // 2))

    def branch(self, kind, scope, size):
        data, fields = self.random.choice(((BOOL, []), (SCOTT, [SCOTT]), (LIST, [CHURCH, LIST])))
        return apps(*self.several([data, kind], scope, size * 2 // 3),
                    self.under(fields, kind, scope, size // 3))

    def iterate(self, kind, scope, size):
        return apps(*self.several([CHURCH, (kind, kind), kind], scope, size + 2))

    def recurse(self, kind, scope, size):
        """A fold of Scott data through a fixed point, which passes a second argument along."""
        data = self.random.choice((SCOTT, LIST))
        own = self.kind()
        again, subject, passed, head, rest, result = self.names(6)
        fields = {rest: SCOTT} if data == SCOTT else {head: CHURCH, rest: LIST}
        inner = scope | {subject: data, passed: own}
        recursion = apps(Var(again), Var(rest), self.make(own, inner | fields, size // 5))
        if self.chance(0.7):
            step = self.make(kind, inner | fields | {result: kind}, size // 3)
            recursion = let(result, recursion, step)
        cases = apps(Var(subject), self.make(kind, inner, size // 5), lams(list(fields), recursion))
        return apps(self.random.choice(FIXED_POINTS), lams([again, subject, passed], cases),
                    *self.several([data, own], scope, size // 3))

    def chain(self, kind, scope, size):
        """Variables bound to variables, by lets or by a loop."""
        value = self.make(kind, scope, size // 2)
        if self.chance(0.3):
            return apps(self.make(CHURCH, scope, 3), parse(r"\k x.k x"),
                        self.under([kind], kind, scope, size // 2), value)
        names = self.names(self.random.randint(2, 5))
        term = self.make(kind, scope | dict.fromkeys(names, kind), size // 2)
        for outer, inner in reversed(list(itertools.pairwise(names))):
            term = let(inner, Var(outer), term)
        return let(names[0], value, term)

    def wide(self, _kind, scope, size):
        """Many binders that are all live deep inside, given their arguments in two goes."""
        names = self.names(self.random.choice((5, 7, 9, 13, 18, 34)))
        inner = scope | dict.fromkeys(names, NEUTRAL)
        body = self.make(NEUTRAL, inner, size // 2)
        for name in self.random.sample(names, len(names)):
            body = self.observe([Var(name), body], inner)
        arguments = [self.leaf(NEUTRAL, scope) for _ in range(len(names) + 1)]
        first, last = sorted(self.random.choices(range(len(arguments) + 1), k=2))
        partial = Var("partial")
        uses = [apps(partial, *arguments[first:last]), apps(partial, *arguments[first:])]
        return let(partial.name, apps(lams(names, body), *arguments[:first]),
                   self.observe(uses, scope))

    def combinator(self, kind, scope, size):
        kinds = [kind] * self.random.randint(1, 3)
        return apps(self.random.choice(COMBINATORS), *self.several(kinds, scope, size))

    def discard(self, kind, scope, size):
        """A loop in an argument that is never needed."""
        return apps(TRUE, self.make(kind, scope, size), OMEGA)
