"""Two ways to write a term in OCaml; see accumulators.ml. Each function yields its source."""

from pathlib import Path

from peers.functional import Call, Function, Let, Program, Recursive
from support.terms import Var

FORCE = ("let t = tag x in\n"
         "  if t = 250 then Obj.magic (Obj.magic x : thunk).code else if t = 0 then run x else x")


class NeedsLaziness(Exception):
    """The term has a recursive value that is no function."""


def source(term, is_lazy):
    program = Program(term, 9)

    def argument(code):
        if isinstance(code, Var):
            return code.name
        delayed = is_lazy and program.needs_thunk(code)
        return f"(delay (fun () -> {text(code)}))" if delayed else text(code)

    def text(code):
        match code:
            case Var(name):
                return f"(force {name})" if is_lazy and name not in program.arity else name
            case Let(name, value, body):
                return f"(let {name} = {argument(value)} in {text(body)})"
            case Function(parameters, body):
                typed = " ".join(f"({name} : v)" for name in parameters)
                return f"(fun {typed} -> ({text(body)} : v))"
            case Call(function, arguments):
                return f"({text(function)} {' '.join(map(argument, arguments))})"
            case Recursive(name, Function() as value):
                return f"(let rec {name} : v = {text(value)} in {name})"
            case Recursive(name, value) if is_lazy:
                return (f"(let {name} = delay hole in "
                        f"(Obj.magic {name}).code <- (fun () -> {text(value)}); force {name})")
        raise NeedsLaziness

    lines = Path(__file__).with_name("accumulators.ml").read_text(encoding="utf-8")
    lines, body = lines.replace("FORCE", FORCE if is_lazy else "x"), program.body
    while isinstance(body, Let):
        lines, body = f"{lines}let {body.name} = {argument(body.value)}\n", body.body
    return f"{lines}let () = print_int (count 0 {text(body)}); print_newline ()\n"


def strict(term):
    """Call by value, which may not end, and cannot express every term."""
    try:
        yield source(term, is_lazy=False)
    except NeedsLaziness:
        pass


def lazy(term):
    yield source(term, is_lazy=True)
