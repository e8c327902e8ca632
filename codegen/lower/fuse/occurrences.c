/* Goes through a table from its last position to its first. */
#include "codegen/lower/fuse/occurrences.h"

bool occurrences_is_self_application(const CodeTable *table, Position position) {
    return code_kind(table, position) == CODE_APPLICATION &&
           code_kind(table, position + 1) == CODE_VARIABLE &&
           table->nodes[position + 1] == table->nodes[position + 2];
}

Occurrences occurrences_find(Pool *pool, const CodeTable *table) {
    NodeFacts *nodes = POOL_NEW(pool, NodeFacts, table->size);
    for (Position p = table->size; p--;) {
        Position link = code_link(table, p);
        nodes[p].size = 1;
        if (code_kind(table, p) == CODE_VARIABLE) {
            nodes[link].uses++;
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            nodes[p].size += nodes[p + 1].size;
        } else if (code_kind(table, p) == CODE_APPLICATION) {
            nodes[p].size += nodes[p + 1].size + nodes[link].size;
            if (occurrences_is_self_application(table, p))
                nodes[code_link(table, p + 1)].self_uses++;
        }
    }
    return (Occurrences){table, nodes};
}
