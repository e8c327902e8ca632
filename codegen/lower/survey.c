/* Surveys a table. At each application it takes the smaller side first. So the budget goes to
 * definitions before the rest of a long chain and to code before bulky data, and what is waiting
 * when it runs out is a logarithmic number of large subterms. */
#include "codegen/lower/survey.h"

#include "runtime/free_variables.h"

bool is_self_application(const CodeTable *table, Position position) {
    return code_kind(table, position) == CODE_APPLICATION &&
           code_kind(table, position + 1) == CODE_VARIABLE &&
           table->nodes[position + 1] == table->nodes[position + 2];
}

static void add_cut(Pool *pool, Survey *survey, Position position) {
    Positions binders = {0};
    bool found = outer_binders(survey->table, position, &binders);
    Cut cut = {position,
               arena_copy(pool->arena, binders.count ? binders.items : &position,
                          binders.count * sizeof(Position)),
               (uint32_t)binders.count};
    ARRAY_FREE(binders);
    if (!found || !cut.binders)
        pool_exhausted(pool);
    for (uint32_t i = 0; i < cut.binder_count; i++)
        survey->sites[cut.binders[i]].uses++;
    POOL_PUSH(pool, survey->cuts, cut);
    survey->sites[position].cut = (uint32_t)survey->cuts.count;
}

Survey survey(Pool *pool, const CodeTable *table, uint32_t budget) {
    Survey result = {.table = table, .sites = POOL_NEW(pool, Site, table->size)};
    Site *sites = result.sites;
    ARRAY(Position) waiting = {0};
    sites[0].size = table->size;
    POOL_PUSH(pool, waiting, 0);
    while (waiting.count) {
        Position p = ARRAY_POP(waiting), link = code_link(table, p);
        if (result.compiled >= budget && sites[p].size > 1) {
            add_cut(pool, &result, p);
            continue;
        }
        result.compiled++;
        if (code_kind(table, p) == CODE_VARIABLE) {
            sites[link].uses++;
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            sites[p + 1].size = sites[p].size - 1;
            POOL_PUSH(pool, waiting, p + 1);
        } else if (code_kind(table, p) == CODE_APPLICATION) {
            sites[p + 1].size = link - p - 1;
            sites[link].size = sites[p].size - (link - p);
            bool function_first = sites[p + 1].size <= sites[link].size;
            POOL_PUSH(pool, waiting, function_first ? link : p + 1);
            POOL_PUSH(pool, waiting, function_first ? p + 1 : link);
            if (is_self_application(table, p))
                sites[code_link(table, p + 1)].self_uses++;
        }
    }
    return result;
}
