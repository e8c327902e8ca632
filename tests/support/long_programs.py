"""Seeded programs that end, run for millions of steps, and change their behaviour midway.

Random terms end long before code gets hot or the old space fills. A program here is a few jobs,
such as sorting a list, each run in several phases. The phases of a job share its code, but give it
other numerals, functions and sizes. So what a run has learned of the code turns false: another
constructor comes, a thunk is used twice, a list is kept, an argument that was cheap loops.

Every recursion is on a finite list or numeral, and what loops is dropped, so every program ends.
"""

import random

from . import cases, engines

# A system of numerals is its zero, its successor, and a function that gives a Scott numeral's view.
LIBRARY = r"""
fix = \f. (\x. f (x x)) (\x. f (x x)); id = \x. x; true = \a b. a; false = \a b. b;
not = \p a b. p b a; nil = \n c. n; cons = \h t n c. c h t;
scott = \k. k true (\n z s. s n) id;
church = \k. k 0 (\n f x. f (n f x))
    (\n z s. n (\u. s (\f x. n (\g h. h (g f)) (\u. x) id)) z);
parigot = \k. k false (\n s z. s n (n s z)) (\n z s. n (\p r. s p) z);
binary = \k. k nil (fix (\up l. l (cons true nil) (\h t. h (cons false (up t)) (cons true t))))
    (\l z s. l z (\h t. s (fix (\down l. l nil (\h t.
        h (t nil (\a b. cons false t)) (cons true (down t)))) l)));
zero = \sys. sys (\z s view. z); succ = \sys. sys (\z s view. s);
view = \sys. sys (\z s view. view);
number = \sys n. n (succ sys) (zero sys);
plus = \sys. fix (\plus m n. view sys m n (\p. succ sys (plus p n)));
minus = \sys. fix (\minus m n. view sys n m (\q. view sys m m (\p. minus p q)));
atMost = \sys. fix (\atMost m n. view sys m true (\p. view sys n false (atMost p)));
even = \sys. fix (\even n. view sys n true (\p. not (even p)));
evaluate = \sys. fix (\go n k. view sys n (k (zero sys)) (\p. go p (\q. k (succ sys q))));
wrap = \sys top. fix (\wrap n. atMost sys top n (evaluate sys (minus sys n top) wrap) n);
map = \f. fix (\map l. l nil (\h t. cons (f h) (map t)));
filter = \p. fix (\filter l. l nil (\h t. p h (cons h) id (filter t)));
reverse = fix (\go done l. l done (\h t. go (cons h done) t)) nil;
orbit = \sys count step. count (\next n. evaluate sys n (\n. cons n (next (step n)))) (\n. nil);
digest = \test. fix (\go b l. l b (\h t. test h (b (go false t) (go true t)) (go b t))) true;
"""

# Each job takes a system, a function on its numerals, a list of them, and an open variable.
JOBS = {
    "stream": r"digest (even sys) (map f (filter (\n. even sys (f n)) list))",
    "keep": r"out (digest (even sys) list) (digest (\n. even sys (f n)) (reverse list))",
    "prefixes": r"fix (\go l. l out (\h t. even sys h (out (even sys (f h))) id (go t))) list",
    "partition": r"""fix (\go top l. view sys top out (\p.
        out (digest (even sys) (filter (atMost sys p) l))
            (go p (filter (\n. not (atMost sys p n)) l)))) (number sys 3) (map f list)""",
    "merge": r"""let merge = fix (\merge l r. l r (\a s. r l (\b t.
            atMost sys a b (cons a (merge s r)) (cons b (merge l t)))))
        in digest (even sys) (merge (map f list) (reverse list))""",
    "binders": r"""fix (\go l v. l v (\h t. even sys (f h)
        (\w. out w (go t w) (\a b. b v)) (out (\a. v a a) (go t v)))) list out""",
    "strict": r"""digest id (map (\n. 5 2 (2 2 (\l. l (even sys n)))
        (7 2 (\k b. b k k) (even sys (f n)))) list)""",
    "partial": r"""digest id (map (\n. let g = atMost sys (f n); both = \p q. p q false
        in both (g n) (not (g (succ sys n)))) list)""",
}

SYSTEMS = ("scott", "scott", "church", "parigot", "binary")

# These have no normal form, or one that no machine could reach.
ENDLESS = (r"(\x. x x) (\x. x x)", r"(\x. x x x) (\x. x x x)", r"2 2 2 2 2 2 id id",
           r"fix (\go n. go (succ sys n)) n")


class LongPrograms:
    def __init__(self, seed):
        self.random = random.Random(seed)

    def program(self, items, names=()):
        """The text of a closed term on one line. Its longest list has about so many items."""
        names = names or self.random.sample(sorted(JOBS), self.random.randint(1, 3))
        jobs = "".join(rf"{name} = \sys f list out. {JOBS[name]}; " for name in names)
        phases = [self.phase(name, items) for name in names
                  for _ in range(self.random.randint(2, 3))]
        if self.random.random() < 0.5:
            self.random.shuffle(phases)
        # The one `choose` serves every phase, and its second argument loops only in some.
        choose = r"choose = 3 id (\flag a b. flag a b)"
        return " ".join(rf"let {LIBRARY} {jobs} {choose} in \out. out {' '.join(phases)}".split())

    def phase(self, job, items):
        top = self.random.randint(3, 9)
        count = round(items ** 0.5 * self.random.uniform(0.3, 1)) + 1
        step, f = (rf"(\n. wrap sys top ({self.expression(2)}))" for _ in range(2))
        return (rf"((\sys. let top = number sys {top} in {job} sys {f} "
                rf"(orbit sys (\g. {count} ({count} g)) {step} (number sys 1)) out) "
                f"{self.random.choice(SYSTEMS)})")

    def expression(self, depth):
        """A small numeral, made of the numeral n."""
        if depth == 0:
            return self.random.choice(("n", "n", f"number sys {self.random.randint(1, 4)}"))
        a, b = (f"({self.expression(depth - 1)})" for _ in range(2))
        return self.random.choice((
            f"plus sys {a} {b}", f"plus sys {a} (succ sys {b})", f"minus sys (plus sys top {a}) n",
            f"choose (even sys n) {a} (succ sys {b})", f"choose (atMost sys {a} n) top {b}",
            f"choose (atMost sys n (succ sys n)) {a} ({self.random.choice(ENDLESS)})",
            rf"(\m. plus sys m (choose (even sys m) m n)) {a}"))


def walk(text):
    """The program as a case, with the results of the table walker."""
    result = engines.WALKER.load(engines.source_file([text])).run("--stats=json")
    if result.status != 0:
        raise RuntimeError(f"the walker exited {result.status} on {text}\n{result.err}")
    line, = cases.stats(result)
    return cases.Case(text, result.out.rstrip("\n"), cases.counts_of(line), line["size"])


def can_finish(engine, case):
    """Below -O2 nothing is memoized, so the time goes by the paper's counts."""
    if engine.level == 2 and engine is not engines.SUMMARIES:
        return True
    most = 2e7 if engine in (engines.INTERP, engines.SUMMARIES) else 2e8
    return None not in case.counts.values() and case.steps < most
