/* The linear substitution calculus and its equivalence, on examples and on all small terms; and the
 * counterexamples of docs/machine.md. */
#include "reference/theorems/calculus.h"
#include "frontend/read.h"
#include "reference/theorems/decode.h"
#include "reference/theorems/equivalence.h"
#include "tests/support/tap.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SIZE = 8, PAIR_SIZE = 7, TEXT_SIZE = 4096 };

static Budget budget = {.cap = SIZE_MAX};

typedef ARRAY(Term) TermList;

static void step_in_place(Term *term, TermPlace redex) {
    Term result = TERM_EMPTY(&budget);
    calculus_step(term, redex, NULL, &result);
    term_free(term);
    *term = result;
}

/* The language has no t[x←u], so `let X = u in t` stands for it, with a capital. The variables z
 * and w are bound outside, by the first two nodes. */
static Term parse(const char *text) {
    char closed[TEXT_SIZE];
    snprintf(closed, sizeof closed, "\\z w. %s", text);
    Terms terms;
    Variables variables;
    Term term = TERM_EMPTY(&budget);
    if (read_text("test", closed, strlen(closed), &(ReadOptions){0}, &terms) != STATUS_OK ||
        !variables_open(&variables, terms.tables, &budget) ||
        !term_load(&term, terms.tables, &variables))
        abort();
    for (TermPlace place = term_size(&term); place-- > 1;) {
        const TermNode *node = term_at(&term, place);
        if (node->kind == TERM_ABSTRACTION &&
            isupper(
                (unsigned char)*variables.names[variable_info(&variables, node->variable)->name]))
            step_in_place(&term, --place);
    }
    variables_close(&variables);
    terms_free(&terms);
    return term;
}

static bool related(bool (*relation)(const Term *, const Term *), const char *one,
                    const char *other) {
    Term first = parse(one), second = parse(other);
    bool result = relation(&first, &second);
    term_free(&first);
    term_free(&second);
    return result;
}

static void test_equivalence(void) {
    static const struct {
        const char *what, *one, *other;
        bool structurally, by_gc, unfolded;
    } cases[] = {
        {"axiom λ", "let Y = z in \\x.x Y", "\\x.let Y = z in x Y", true, false, true},
        {"axiom @l", "let X = z in X w", "(let X = z in X) w", true, false, true},
        {"axiom @r", "let X = z in w X", "w (let X = z in X)", true, false, true},
        {"axiom com", "let X = z; Y = w in X Y", "let Y = w; X = z in X Y", true, false, true},
        {"axiom [·]", "let Y = z; X = Y in X", "let X = (let Y = z in Y) in X", true, false, true},
        {"axiom gc", "let Y = z; X = Y in w", "w", true, true, true},
        {"axiom dup", "let X = \\a.a in X X", "let X = \\a.a; Y = \\b.b in X Y", true, false, true},
        {"an exponential step", "let X = z in X", "let X = z in z", false, false, true},
        {"a longer chain", "let X = z in X", "let Y = z; X = Y in X", false, false, true},
        {"other contents", "let X = z in X", "let X = w in X", false, false, false},
        {"copies that differ in a variable", "let X = \\a b.a in X X",
         "let X = \\a b.a; Y = \\a b.b in X Y", false, false, false},
        {"a copy that captures", "let X = \\a.z in \\b.X X", "\\b.let X = \\a.z; Y = \\a.b in X Y",
         false, false, false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *one = cases[i].one, *other = cases[i].other;
        tap_ok(related(equivalence_structural, one, other) == cases[i].structurally &&
                   related(equivalence_gc, one, other) == cases[i].by_gc &&
                   related(equivalence_unfolded, one, other) == cases[i].unfolded &&
                   !related(term_equal, one, other),
               "equivalence: %s", cases[i].what);
    }

    char doubling[2][TEXT_SIZE];
    for (int side = 0; side < 2; side++) {
        int at = snprintf(doubling[side], TEXT_SIZE, "let X0 = %s", side ? "z" : "w");
        for (int i = 0; i < 100; i++)
            at += snprintf(doubling[side] + at, 40, "; X%d = X%d X%d", i + 1, i, i);
        snprintf(doubling[side] + at, 40, " in X100");
    }
    tap_ok(related(equivalence_structural, doubling[0], doubling[0]) &&
               !related(equivalence_structural, doubling[0], doubling[1]),
           "≡ is decided on terms that unfold to 2^100 nodes");
}

static bool steps_to(const Term *term, const Term *expected) {
    Term result = TERM_EMPTY(&budget);
    TermPlace redex = calculus_redex(term);
    bool same = redex != NOWHERE && calculus_step(term, redex, NULL, &result) &&
                term_equal(&result, expected);
    term_free(&result);
    return same;
}

static bool is_normal(const Term *term, const Term *same) {
    return calculus_is_normal(term, 0) && calculus_redex(same) == NOWHERE;
}

static void test_reduction(void) {
    static const char *const steps[][3] = {
        {"m at a distance", "(let Y = z in \\x.x Y) w", "let Y = z; X = w in X Y"},
        {"e replaces one occurrence", "let X = z in X X", "let X = z in z X"},
        {"e captures nothing", "let X = \\a.a z in \\z.X", "let X = \\a.a z in \\b.\\a.a z"},
        {"outermost first", "(\\x.(\\y.y) x) z", "let X = z in (\\y.y) X"},
        {"leftmost first", "let X = z in X ((\\y.y) w)", "let X = z in z ((\\y.y) w)"},
        {"a variable in a content blocks nothing", "let V = z; X = z in (let Y = X in z) V",
         "let V = z; X = z in (let Y = X in z) z"}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
        tap_ok(related(steps_to, steps[i][1], steps[i][2]), "reduction: %s", steps[i][0]);
    const char *garbage = "let X = (\\x.x x) (\\x.x x) in \\y.y";
    tap_ok(related(is_normal, garbage, garbage), "reduction does not enter a content");
}

/* A term of a given size as a row of digits: 0 is λ, 1 an application, 2 a substitution, and 3 + i
 * the variable of the i-th binder around it. Gives how many digits start a closed term. */
static TermPlace term_of_digits(const unsigned *digits, TermPlace size, bool pure, Term *term) {
    struct {
        TermPlace binders[MAX_SIZE], depth;
    } owed[MAX_SIZE + 1] = {0};
    TermPlace count = 1;
    term->count = 0;
    if (!BUDGET_EXTEND(&budget, *term, (size_t)size))
        abort();
    for (TermPlace place = 0; place < size; place++) {
        static const TermKind kinds[] = {TERM_ABSTRACTION, TERM_APPLICATION, TERM_SUBSTITUTION};
        unsigned digit = digits[place];
        if (count == 0 || (pure && digit == 2) || digit >= 3 + owed[count - 1].depth)
            return place;
        TermNode *node = term_at(term, place);
        node->kind = digit < 3 ? kinds[digit] : TERM_VARIABLE;
        if (digit >= 3)
            node->binder = owed[--count].binders[digit - 3];
        if (digit == 1 || digit == 2) {
            owed[count] = owed[count - 1];
            count++;
        }
        if (term_binds(node))
            owed[count - 1].binders[owed[count - 1].depth++] = place;
        if (count >= size - place)
            return place;
    }
    term_measure(term);
    return size;
}

/* All closed terms up to a size, the smallest first. */
static TermList enumerate(TermPlace max_size, bool pure) {
    TermList terms = {0};
    Term term = TERM_EMPTY(&budget);
    for (TermPlace size = 1; size <= max_size; size++) {
        for (unsigned digits[MAX_SIZE] = {0}; digits[0] < 3;) {
            TermPlace place = term_of_digits(digits, size, pure, &term);
            if (place == size) {
                if (!ARRAY_PUSH(terms, term))
                    abort();
                term = TERM_EMPTY(&budget);
                place--;
            }
            while (++digits[place] == 3 + MAX_SIZE)
                digits[place--] = 0;
        }
    }
    term_free(&term);
    return terms;
}

static void free_terms(TermList *terms) {
    while (terms->count)
        term_free(&ARRAY_POP(*terms));
    ARRAY_FREE(*terms);
}

/* The term with its substitutions really pushed down, in prefix notation with levels. */
static void push_down(const Term *term, char text[TEXT_SIZE]) {
    struct Item {
        TermPlace place, depth;
    } pending[TEXT_SIZE] = {{0, 0}};
    TermPlace levels[MAX_SIZE] = {0};
    for (size_t count = 1; count;) {
        struct Item item = pending[--count];
        const TermNode *node = term_at(term, item.place);
        if (term_is_substituted(term, item.place)) {
            *text++ = '[';
            pending[count++] = (struct Item){term_right(term, node->binder), item.depth};
            continue;
        }
        if (node->kind == TERM_VARIABLE) {
            *text++ = (char)('a' + levels[node->binder]);
            continue;
        }
        if (node->kind == TERM_APPLICATION) {
            *text++ = '@';
            pending[count++] = (struct Item){term_right(term, item.place), item.depth};
        } else if (node->kind == TERM_ABSTRACTION) {
            *text++ = '\\';
            levels[item.place] = item.depth++;
        }
        pending[count++] = (struct Item){item.place + 1, item.depth};
    }
    *text = '\0';
}

static bool step_alike(const Term *first, const Term *second) {
    TermPlace one = calculus_redex(first), other = calculus_redex(second);
    if (one == NOWHERE || other == NOWHERE)
        return one == other;
    Term left = TERM_EMPTY(&budget), right = TERM_EMPTY(&budget);
    bool alike = term_at(first, one)->kind == term_at(second, other)->kind &&
                 calculus_step(first, one, NULL, &left) &&
                 calculus_step(second, other, NULL, &right) &&
                 equivalence_structural(&left, &right);
    term_free(&left);
    term_free(&right);
    return alike;
}

/* Also inside the content of a substitution, as the body of the paper has it. */
static bool is_redex(const Term *term, TermPlace place) {
    TermPlace head = place + 1;
    if (term_at(term, place)->kind != TERM_APPLICATION)
        return term_is_substituted(term, place);
    while (term_at(term, head)->kind == TERM_SUBSTITUTION)
        head++;
    return term_at(term, head)->kind == TERM_ABSTRACTION;
}

static void test_small_terms(void) {
    TermList terms = enumerate(PAIR_SIZE, false);
    char(*pushed)[TEXT_SIZE] = malloc(terms.count * sizeof *pushed);
    uint64_t wrong_contexts = 0, wrong_answers = 0, not_bisimilar = 0, equivalent = 0;
    for (size_t i = 0; pushed && i < terms.count; i++) {
        const Term *term = &terms.items[i];
        for (TermPlace place = 0; place < term_size(term); place++)
            wrong_contexts += is_redex(term, place) && calculus_is_lo_context(term, place) !=
                                                           (place == calculus_redex(term));
        push_down(term, pushed[i]);
        for (size_t j = 0; j < i; j++) {
            bool same = equivalence_structural(term, &terms.items[j]);
            equivalent += same;
            wrong_answers += same != (strcmp(pushed[i], pushed[j]) == 0);
            not_bisimilar += same && !step_alike(term, &terms.items[j]);
        }
    }
    tap_ok(equivalent > terms.count, "%zu small terms make many equivalent pairs", terms.count);
    tap_equal_number(wrong_answers, 0, "≡ is equality once substitutions are pushed down");
    tap_equal_number(not_bisimilar, 0, "≡ is a strong bisimulation");
    tap_equal_number(wrong_contexts, 0, "a redex is the LO one exactly if its context is LO");
    free(pushed);
    free_terms(&terms);
}

typedef struct {
    bool redex_at_end; /* in the decoding of the final state */
    bool several_gc;   /* some c4 drops more than one substitution */
} Slips;

static TermPlace substitutions(const Term *term) {
    TermPlace count = 0;
    for (TermPlace place = 0; place < term_size(term); place++)
        count += term_at(term, place)->kind == TERM_SUBSTITUTION;
    return count;
}

static Slips find_slips(const CodeTable *table) {
    Slips slips = {false, false};
    Mam mam;
    MamState state;
    Transition transition;
    Decoding decoding = {.term = TERM_EMPTY(&budget)};
    mam_open(&mam, table, &budget, &state);
    for (int steps = 0; steps < 100 && mam_step(&mam, &state, &transition); steps++) {
        TermPlace before = substitutions(&decoding.term);
        decode_state(&mam, &state, &decoding);
        slips.several_gc |= before > substitutions(&decoding.term) + 1;
    }
    if (!mam_step(&mam, &state, &transition))
        for (TermPlace place = 0; place < term_size(&decoding.term); place++)
            slips.redex_at_end |= is_redex(&decoding.term, place);
    term_free(&decoding.term);
    mam_close(&mam);
    return slips;
}

static Slips slips_of_term(const Term *term) {
    CodeNode nodes[MAX_SIZE];
    for (TermPlace place = 0; place < term_size(term); place++) {
        const TermNode *node = term_at(term, place);
        nodes[place] = node->kind == TERM_VARIABLE ? code_node(CODE_VARIABLE, node->binder)
                       : node->kind == TERM_ABSTRACTION
                           ? code_node(CODE_ABSTRACTION, 0)
                           : code_node(CODE_APPLICATION, term_right(term, place));
    }
    return find_slips(&(CodeTable){nodes, term_size(term), (const char *const[]){"x"}, 1});
}

static Slips slips_of_text(const char *text) {
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK)
        abort();
    Slips slips = find_slips(terms.tables);
    terms_free(&terms);
    return slips;
}

static void test_counterexamples(void) {
    TermList terms = enumerate(MAX_SIZE, true);
    size_t least_for_progress = 0, least_for_gc = 0;
    for (size_t i = terms.count; i-- > 0;) {
        const Term *term = &terms.items[i];
        Slips slips = slips_of_term(term);
        least_for_progress = slips.redex_at_end ? term->count : least_for_progress;
        least_for_gc = slips.several_gc ? term->count : least_for_gc;
    }
    tap_equal_number(terms.count, 1 + 2 + 4 + 13 + 42 + 139 + 506,
                     "closed λ-terms of 2 to 8 nodes");
    tap_ok(slips_of_text("(\\x.x x) (\\y.y)").redex_at_end, "progress as printed fails at 7 nodes");
    tap_equal_number(least_for_progress, 7, "and no sooner");
    tap_ok(slips_of_text("\\z.(\\x y.z) z z").several_gc, "c4 needs two gc steps at 8 nodes");
    tap_equal_number(least_for_gc, 8, "and no sooner");
    free_terms(&terms);
}

int main(void) {
    test_equivalence();
    test_reduction();
    test_small_terms();
    test_counterexamples();
    return tap_done();
}
