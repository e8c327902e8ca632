/* Surveys a table, from its last position to its first. */
#include "codegen/lower/fuse/survey.h"

bool is_self_application(const CodeTable *table, Position position) {
    return code_kind(table, position) == CODE_APPLICATION &&
           code_kind(table, position + 1) == CODE_VARIABLE &&
           table->nodes[position + 1] == table->nodes[position + 2];
}

Survey survey(Pool *pool, const CodeTable *table) {
    Site *sites = POOL_NEW(pool, Site, table->size);
    for (Position p = table->size; p--;) {
        Position link = code_link(table, p);
        sites[p].size = 1;
        if (code_kind(table, p) == CODE_VARIABLE) {
            sites[link].uses++;
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            sites[p].size += sites[p + 1].size;
        } else if (code_kind(table, p) == CODE_APPLICATION) {
            sites[p].size += sites[p + 1].size + sites[link].size;
            if (is_self_application(table, p))
                sites[code_link(table, p + 1)].self_uses++;
        }
    }
    return (Survey){table, sites};
}
