/* Sets of free variables. */
#include "runtime/variables.h"

uint32_t variables_merge(const uint32_t *left, uint32_t left_count, const uint32_t *right,
                         uint32_t right_count, uint32_t merged[KEPT_VARIABLES]) {
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; count < KEPT_VARIABLES && (i < left_count || j < right_count);) {
        uint32_t first = i < left_count ? left[i] : UINT32_MAX;
        uint32_t second = j < right_count ? right[j] : UINT32_MAX;
        merged[count++] = first < second ? first : second;
        i += first <= second;
        j += second <= first;
    }
    return count;
}

Position subterm_end(const CodeTable *table, Position position) {
    for (;;) {
        CodeKind kind = code_kind(table, position);
        if (kind != CODE_APPLICATION && kind != CODE_ABSTRACTION)
            return position + 1;
        position = kind == CODE_APPLICATION ? code_link(table, position) : position + 1;
    }
}

bool outer_binders(const CodeTable *table, Position position, Positions *binders) {
    if (!position)
        return true;
    bool *used = calloc(position, sizeof *used);
    if (!used)
        return false;
    for (Position p = position, end = subterm_end(table, position); p < end; p++)
        if (code_kind(table, p) == CODE_VARIABLE && code_link(table, p) < position)
            used[code_link(table, p)] = true;
    bool fits = true;
    for (Position binder = 0; fits && binder < position; binder++)
        fits = !used[binder] || ARRAY_PUSH(*binders, binder);
    free(used);
    return fits;
}
