/* Finds the free variables of each step in one pass. */
#include "runtime/free_variables.h"

static void mark_step_starts(const CodeTable *table, uint32_t *starts) {
    starts[0] = true;
    for (Position p = 0, start = 0; p < table->size; p++) {
        if (starts[p] || p - start == MAX_STEPS)
            starts[start = p] = true;
        if (code_kind(table, p) == CODE_APPLICATION)
            starts[code_link(table, p)] = true;
    }
}

/* Going backwards, the set in hand is that of the next position: a body's, or a function's. */
bool free_variables_find(const CodeTable *table, FreeVariables *found) {
    *found = (FreeVariables){.starts = calloc(table->size, sizeof *found->starts)};
    if (!found->starts)
        return false;
    mark_step_starts(table, found->starts);
    uint32_t set[KEPT_VARIABLES], count = 0;
    for (Position p = table->size; p--;) {
        uint32_t link = code_link(table, p), merged[KEPT_VARIABLES];
        if (code_kind(table, p) == CODE_APPLICATION) {
            const uint32_t *argument = found->words.items + found->starts[link];
            count = variables_merge(set, count, argument + 1, argument[0], merged);
            memcpy(set, merged, count * sizeof *set);
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            count -= count && set[count - 1] == p;
        } else {
            count = code_kind(table, p) == CODE_VARIABLE;
            set[0] = link;
        }
        size_t start = found->words.count;
        if (found->starts[p]) {
            if (start > UINT32_MAX || !ARRAY_RESERVE(found->words, start + 1 + count))
                return false;
            found->starts[p] = (uint32_t)start;
            found->words.items[start] = count;
            memcpy(found->words.items + start + 1, set, count * sizeof *set);
            found->words.count += 1 + count;
        }
    }
    return true;
}

void free_variables_free(FreeVariables *found) {
    free(found->starts);
    ARRAY_FREE(found->words);
}
