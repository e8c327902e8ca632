/* Going backwards through a table, an application comes right after its function, and that after
 * its argument. So their two sets are always the top two of a stack. */
#include "frontend/free_variables.h"

/* Replaces the top two sets by their union. There is room above them for a copy of both. */
static void unite_top_sets(FreeVariableScan *scan) {
    SortedSet function = free_variables_current(scan);
    uint32_t *above = scan->stack.items + scan->stack.count;
    scan->stack.count -= function.count + 1;
    SortedSet argument = free_variables_current(scan);
    scan->stack.count -= argument.count + 1;
    uint32_t count = sorted_set_union(function, argument, scan->limit, above);
    above[count] = count;
    for (uint32_t i = 0; i <= count; i++)
        scan->stack.items[scan->stack.count++] = above[i];
}

bool free_variables_step(FreeVariableScan *scan) {
    Position position = --scan->position;
    CodeKind kind = code_kind(scan->table, position);
    if (!BUDGET_RESERVE(scan->budget, scan->stack, 2 * scan->stack.count + 2))
        return false;
    uint32_t *top = scan->stack.items + scan->stack.count;
    if (kind == CODE_APPLICATION) {
        unite_top_sets(scan);
    } else if (kind == CODE_VARIABLE) {
        top[0] = code_link(scan->table, position);
        top[1] = 1;
        scan->stack.count += 2;
    } else if (kind == CODE_CONSTANT) {
        scan->stack.items[scan->stack.count++] = 0;
    } else if (top[-1] && top[-2] == position) {
        top[-2] = top[-1] - 1;
        scan->stack.count--;
    }
    return true;
}

SortedSet free_variables_of(const CodeTable *table, Position position, uint32_t size,
                            Position *room) {
    uint32_t count = 0;
    for (Position p = position; p < position + size; p++)
        if (code_kind(table, p) == CODE_VARIABLE && code_link(table, p) < position)
            room[count++] = code_link(table, p);
    return sorted_set_make(room, count);
}
