"""Terms of any size in the shapes that strain a compiler, and small terms whose runs go deep.

Each shape takes a rough number of nodes, and gives a term and the size of its normal form.
"""


def _nested(heads, last):
    return "".join(f"{head} (" for head in heads) + last + ")" * len(heads)


def binders(nodes):
    r"""\x1...\xn. x1 (x2 (... xn)), on which flat closures are quadratic."""
    names = [f"x{i}" for i in range(nodes // 3)]
    return f"\\{' '.join(names)}. {_nested(names[:-1], names[-1])}", 3 * len(names) - 1


def let_chain(nodes):
    """Each definition uses the one before it."""
    count = nodes // 5
    definitions = "; ".join(f"x{i + 1} = f x{i}" for i in range(count))
    return f"\\f x0. let {definitions} in x{count}", 2 * count + 3


def live_lets(nodes):
    """Every definition is used deep inside the body."""
    names = [f"x{i}" for i in range(nodes // 7)]
    definitions = "; ".join(f"{name} = f f" for name in names)
    return f"\\f. let {definitions} in {_nested(names, 'f')}", 4 * len(names) + 2


def balanced(nodes):
    """A binary tree with a redex at each fork."""
    def tree(leaves):
        if leaves == 1:
            return "f"
        return f"((\\x.x {tree(leaves // 2)}) {tree(leaves - leaves // 2)})"
    return f"\\f.{tree(nodes // 5)}", 2 * (nodes // 5)


def pairs(nodes):
    """Each definition is a pair of the last one and of one far back."""
    count = nodes // 8
    definitions = "; ".join(f"x{i + 1} = \\k.k x{i} x{i // 2}" for i in range(count))
    return f"\\v.let x0 = v; {definitions} in x{count} (\\a b.v)", 2


def spine(nodes):
    return "\\f. f" + " f" * (nodes // 2), 2 * (nodes // 2) + 2


def abstractions(nodes):
    return "\\x." * nodes + "x", nodes + 1


def identities(nodes):
    return _nested(["(\\x.x)"] * (nodes // 3), "\\y.y"), 2


SHAPES = (binders, let_chain, live_lets, balanced, pairs, spine, abstractions, identities)


def deep_runs(root):
    """Small terms that each pile up root^3 of something, with the sizes of their results."""
    many, count = f"3 {root}", root ** 3
    return [
        (many, 2 * count + 3),                                    # arguments within arguments
        (rf"\f. {many} (\t. t f) f", 2 * count + 2),              # the stack
        (rf"\f. {many} (\t. f t f) f", 4 * count + 2),            # the frame
        (rf"\f. {many} (\t x. t) f", count + 2),                  # open scopes
        (rf"\f. {many} (\k x. k x) (\x. x x x) f", 6),            # a chain of variables
        (rf"{many} (\p. p (\a b. b) (\a b. a)) (\a b. a)", 3),    # entries awaiting their values
        (rf"\f. (\l. f l l) ({many} (\t c. c t) f)", 6 * count + 6),  # live entries
    ]
