"""Four ways to write a term in Haskell. Each function yields sources, the one to prefer first."""

from pathlib import Path

from peers.functional import Call, Function, Let, Program, Recursive
from support.terms import App, Lam, Var

ARITIES = range(1, 5)


def read(name):
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def plain(term):
    """Each function is wrapped in a constructor, and takes one argument.

    GHC may inline all but `x x`. Only if its simplifier then loops is more hidden from it.
    """
    def text(term, is_opaque):
        match term:
            case Var(name):
                return name
            case Lam(name, body):
                return f"(Lam (\\{name} -> {text(body, is_opaque)}))"
            case App(Lam(name, body), value):
                return f"(let {{{name} = {text(value, is_opaque)}}} in {text(body, is_opaque)})"
            case App(function, argument):
                apply = "opaque" if is_opaque(function, argument) else "app"
                return f"({apply} {text(function, is_opaque)} {text(argument, is_opaque)})"

    for is_opaque in (lambda f, a: isinstance(f, Var) and f == a,
                      lambda f, a: isinstance(f, Var) and isinstance(a, Var), lambda f, a: True):
        yield f"{read('Plain.hs')}term = {text(term, is_opaque)}\n"


def main_text(program, function_text, call_text):
    def text(code):
        match code:
            case Var(name):
                return name
            case Let(name, value, body):
                return f"(let {{{name} = {text(value)}}} in {text(body)})"
            case Recursive(name, value):
                return f"(let {{{name} = {text(value)}}} in {name})"
            case Function(parameters, body):
                return function_text(parameters, text(body))
            case Call(function, arguments):
                return call_text(text(function), [text(argument) for argument in arguments])
    return f"main :: IO ()\nmain = print (count 0 {text(program.body)})\n"


def accumulators(term, ties_knots=True):
    """Bare functions; see Accumulators.hs."""
    def function_text(parameters, body):
        return "".join(f"(L (\\{name} -> " for name in parameters) + body + "))" * len(parameters)

    def call_text(head, arguments):
        if head == arguments[0]:
            head, arguments = f"selfApply {head}", arguments[1:]
        return f"({' % '.join([head, *arguments])})"

    yield read("Accumulators.hs") + main_text(Program(term, 99, ties_knots), function_text,
                                              call_text)


def untied(term):
    """As accumulators, with fixed-point combinators left as they are."""
    return accumulators(term, ties_knots=False)


def nary_application(count):
    """The lines that apply a value to so many arguments."""
    given = [f"a{i}" for i in range(count)]
    spread = " ".join(given)
    yield f"ap{count}, slow{count} :: V -> {'V -> ' * count}V"
    yield f"{{-# INLINE ap{count} #-}}"
    yield (f"ap{count} g {spread} = "
           f"case g of {{ L{count} f -> f {spread}; _ -> slow{count} g {spread} }}")
    for arity in ARITIES:
        rest = " ".join(f"b{i}" for i in range(arity - count))
        if arity == count:
            result = f"f {spread}"
        elif arity > count:
            result = f"L{arity - count} (\\ {rest} -> f {spread} {rest})"
        else:
            result = f"ap{count - arity} (f {' '.join(given[:arity])}) {' '.join(given[arity:])}"
        yield f"slow{count} (L{arity} f) {spread} = {result}"
    yield f"slow{count} g {spread} = {'(A ' * count}g " + " ".join(f"{name})" for name in given)


def nary(term):
    """Safe Haskell, with a constructor for each arity up to 4."""
    constructors = " | ".join(f"L{arity} !({'V -> ' * arity}V)" for arity in ARITIES)
    lines = ["{-# LANGUAGE BangPatterns #-}", "module Main (main) where",
             f"data V = {constructors} | N | A !V V",
             *(line for count in ARITIES for line in nary_application(count)),
             "{-# NOINLINE slow1 #-}", "count :: Int -> V -> Int", "count !n N = n + 1",
             "count !n (A f a) = count (count (n + 1) f) a",
             *(f"count !n (L{arity} f) = count (n + {arity}) (f{' N' * arity})"
               for arity in ARITIES), ""]
    yield "\n".join(lines) + main_text(
        Program(term, max(ARITIES)),
        lambda parameters, body: f"(L{len(parameters)} (\\ {' '.join(parameters)} -> {body}))",
        lambda head, arguments: f"(ap{len(arguments)} {head} {' '.join(arguments)})")
