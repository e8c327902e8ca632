/* The term after some β-steps, as a code table. */
#include "reference/trace.h"

#include "reference/machine/mam.h"
#include "reference/theorems/calculus.h"

#include <stdlib.h>

static CodeNode node_at(const Term *term, Place place, const CodeTable *initial) {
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
    for (Place place = 0; place < term_size(term); place++)
        nodes[place] = node_at(term, place, initial);
    *reduct = (Reduct){{nodes, term_size(term), initial->names, initial->name_count},
                       calculus_redex(term)};
    return true;
}

static Outcome reduce(Term *term, Term *spare, const ReferenceLimits *budget) {
    Outcome outcome = OUTCOME_FINISHED;
    for (uint64_t steps = 0;; steps++) {
        Place redex = calculus_redex(term);
        if (redex == NOWHERE || !limits_allow_step(budget, 0, steps, 0, &outcome))
            return outcome;
        if (!calculus_beta(term, redex, NULL, spare))
            return OUTCOME_OUT_OF_MEMORY;
        Term next = *spare;
        *spare = *term;
        *term = next;
    }
}

Outcome trace_reduct(const CodeTable *table, const ReferenceLimits *budget, Reduct *reduct) {
    Memory memory = {.limit = budget->max_memory};
    Mam mam;
    State state;
    Term spare = TERM_EMPTY(&memory);
    Outcome outcome = mam_open(&mam, table, &memory, &state) ? reduce(&mam.initial, &spare, budget)
                                                             : OUTCOME_OUT_OF_MEMORY;
    if ((outcome == OUTCOME_FINISHED || outcome == OUTCOME_OUT_OF_STEPS) &&
        !tabulate(&mam.initial, table, reduct))
        outcome = OUTCOME_OUT_OF_MEMORY;
    pile_free(&spare);
    mam_close(&mam);
    return outcome;
}

void trace_reduct_free(Reduct *reduct) {
    free((void *)reduct->table.nodes);
}
