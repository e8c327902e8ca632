// The menu. An example is a title, a source, and the settings that it does not leave as they are.
// Its view is the textbook's unless it names another.
/* exported EXAMPLES */

const EXAMPLES = {
  "First steps": [
    { title: "Twice twice", term: `\
-- Type a term. A backslash does for λ.
twice = λf x. f (f x)
twice twice` },
    { title: "Addition, by β-steps", term: `\
-- A digit is a Church numeral: 2 is λf x. f (f x).
(λm n f x. m f (n f x)) 2 3` },
    { title: "Booleans and combinators", term: `\
-- These names are from the prelude. Each line is a term.
S K K
and true (not true)
fst (pair 1 2)` },
    { title: "A loop that is never needed", term: `\
-- Normal order drops the argument unevaluated.
-- Call by value, in the menu of strategies, never gets that far.
(λunused y. y) ((λx. x x) (λx. x x))` },
    { title: "An exercise, with checks", term: `\
-- Mend double, so that every assertion holds.
double n = add n 2

double 2 == 4
double 3 == 6
double 3` },
  ],
  "The paper": [
    { title: "All eight transitions", view: "machine", term: `\
-- The Strong MAM goes under λf, and backtracks to rebuild the result.
λf. (λx. f x) (λy. y)` },
    { title: "§2: m acts at a distance", view: "lsc", term: `\
-- The second m step finds its λ under a substitution:
-- (λx.t)[y←u] y, with t = x y. The two y stay apart.
λu y. (λy x. x y) u y` },
    { title: "§2: e captures nothing", view: "lsc", term: `\
-- After one step this is (λy.x y)[x←y], where
-- the inner y must be renamed.
λy. (λx y. x y) y` },
    { title: "§2: e respects a binder", view: "lsc", term: `\
-- (λx.x)[x←y] has no e step: its x is the inner one.
λy. (λx x. x) y` },
    { title: "§6: what a final state decodes to", view: "machine", term: `\
-- Go to the last step: the decoding keeps its substitutions,
-- and reduction does not enter them.
(λx. x x) (λy. y)` },
    { title: "§6: c4 collects garbage", view: "machine", term: `\
-- Leaving λz drops two substitutions from the decoding.
λz. (λx y. z) z z` },
    { title: "§7: the bilinear bound", view: "machine", term: `\
-- The plot holds the commutative steps to 3·(1+e)·|t|.
3 2` },
  ],
  "Programs": [
    { title: "Factorial of 9", term: `\
import "prelude.lam"
factorial 9` },
    { title: "Recursion", term: `\
-- A definition may call itself.
fib = λn. if (leq n 1) n (add (fib (pred n)) (fib (sub n 2)))
fib 10` },
    { title: "Lists", term: `\
-- The sum of the squares of the odd numbers below 10.
sum (map (λn. mul n n) (filter odd (range 0 10)))` },
    { title: "10¹⁵ steps at once", term: `\
-- Each double doubles the work. lamc remembers what each
-- argument came to and what that cost, so the counts are exact.
double = λx. x x
48 double (λy. y)` },
    { title: "3 to the 27th", term: `\
-- No machine could write this numeral out, so lamc counts it.
3 3 3` },
  ],
  "No normal form": [
    { title: "Ω", term: "(λx. x x) (λx. x x)" },
    { title: "Y, which grows for ever", term: "λf. (λx. f (x x)) (λx. f (x x))" },
  ],
  "Notations": [
    { title: "Arrows, calls and LaTeX", term: `\
((f, x) => f(f(x)))(y => y)
fun x y -> x
lambda s, z: s(s(z))
\\lambda x_{1}.\\, x_{1}` },
    { title: "A textbook's letters", from: "letters", term: "(λxyz.xz(yz))(λxy.x)(λxy.x)" },
    { title: "Free variables", open: "1", term: "(λx y. x y y) (f y) a" },
    { title: "Scheme", from: "sexp", term: `\
(define (square n) (lambda (f) (n (n f))))
(square 3)` },
    { title: "De Bruijn indices", from: "debruijn", format: "debruijn",
      term: "(λ λ 2 (2 1)) (λ λ 2 (2 1))" },
    { title: "Binary lambda calculus", from: "blc", format: "blc",
      term: "01 0000011100111010 0000011100111010" },
  ],
};
