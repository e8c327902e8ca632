/* The term after some β-steps, as a code table. */
#include "reference/reduct.h"

#include "reference/theorems/calculus.h"

static CodeNode node_at(const Term *term, TermPlace place, const CodeTable *initial) {
    const TermNode *node = term_at(term, place);
    if (node->kind == TERM_VARIABLE)
        return code_node(CODE_VARIABLE, node->binder);
    if (node->kind == TERM_APPLICATION)
        return code_node(CODE_APPLICATION, term_right(term, place));
    return initial->nodes[node->origin]; /* a binder or a constant keeps its name */
}

static bool tabulate(const Term *term, const CodeTable *initial, Reduct *reduct) {
    CodeNode *nodes = term->count <= CODE_MAX_NODES ? calloc(term->count, sizeof *nodes) : NULL;
    if (!nodes)
        return false;
    for (TermPlace place = 0; place < term_size(term); place++)
        nodes[place] = node_at(term, place, initial);
    *reduct = (Reduct){{nodes, term_size(term), initial->names, initial->name_count},
                       calculus_redex(term)};
    return true;
}

static Outcome reduce(Term *term, Term *spare, const ReferenceLimits *limits) {
    for (uint64_t steps = 0;; steps++) {
        TermPlace redex = calculus_redex(term);
        Outcome outcome = redex == NOWHERE ? OUTCOME_FINISHED : limits_check(limits, 0, steps, 0);
        if (outcome != OUTCOME_RUNNING)
            return outcome;
        if (!calculus_beta(term, redex, NULL, spare))
            return OUTCOME_OUT_OF_MEMORY;
        term_swap(term, spare);
    }
}

Outcome reduct_make(const CodeTable *table, const ReferenceLimits *limits, Reduct *reduct) {
    Budget budget = {.cap = limits->max_memory};
    Variables variables;
    Term term = TERM_EMPTY(&budget), spare = term;
    bool loaded = variables_open(&variables, table, &budget) && term_load(&term, table, &variables);
    Outcome outcome = loaded ? reduce(&term, &spare, limits) : OUTCOME_OUT_OF_MEMORY;
    if ((outcome == OUTCOME_FINISHED || outcome == OUTCOME_OUT_OF_STEPS) &&
        !tabulate(&term, table, reduct))
        outcome = OUTCOME_OUT_OF_MEMORY;
    term_free(&term);
    term_free(&spare);
    variables_close(&variables);
    return outcome;
}

void reduct_free(Reduct *reduct) {
    free((void *)reduct->table.nodes);
}
