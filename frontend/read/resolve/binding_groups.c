/* Groups definitions that call each other: Tarjan's strongly connected components, which come out
 * with each group after those that it needs. */
#include "base/report.h"
#include "frontend/read/common/reader.h"

typedef struct {
    uint32_t order; /* from 1, in which definitions were reached; 0 until then */
    uint32_t low;
    uint32_t next_use;
    uint32_t parent;
    bool names_itself;
} GroupVisit;

typedef struct {
    Reader *reader;
    uint32_t first, reached;
    GroupVisit *visits;
    uint32_t *waiting; /* reached, and in no group yet */
    size_t waiting_count;
} GroupSearch;

static GroupVisit *group_visit(const GroupSearch *search, uint32_t definition) {
    return &search->visits[definition - search->first];
}

static void group_reach(GroupSearch *search, uint32_t definition, uint32_t parent) {
    ReaderItem *item = &search->reader->definitions.items[definition];
    search->reached++;
    *group_visit(search, definition) =
        (GroupVisit){search->reached, search->reached, item->first_use, parent, false};
    item->group = READER_NONE;
    search->waiting[search->waiting_count++] = definition;
}

static void group_close(GroupSearch *search, uint32_t root) {
    Reader *reader = search->reader;
    BindingGroup group = {.first_member = (uint32_t)reader->members.count};
    for (uint32_t member = READER_NONE; member != root;) {
        member = search->waiting[--search->waiting_count];
        reader->definitions.items[member].group = (uint32_t)reader->groups.count;
        reader->definitions.items[member].member = group.count++;
        reader->members.items[reader->members.count++] = member;
    }
    group.recursive = group.count > 1 || group_visit(search, root)->names_itself;
    reader->groups.items[reader->groups.count++] = group;
}

/* Follows one use of a definition, or leaves it. Gives the definition to go on with. */
static uint32_t group_step(GroupSearch *search, uint32_t definition) {
    const Reader *reader = search->reader;
    GroupVisit *visit = group_visit(search, definition);
    if (visit->next_use == reader->definitions.items[definition].end_use) {
        if (visit->low == visit->order)
            group_close(search, definition);
        else if (visit->low < group_visit(search, visit->parent)->low)
            group_visit(search, visit->parent)->low = visit->low;
        return visit->parent;
    }
    NameUse use = reader->uses.items[visit->next_use++];
    if (use.kind != USE_DEFINITION || use.target < search->first)
        return definition;
    uint32_t order = group_visit(search, use.target)->order;
    if (order == 0) {
        group_reach(search, use.target, definition);
        return use.target;
    }
    visit->names_itself |= use.target == definition;
    if (reader->definitions.items[use.target].group == READER_NONE && order < visit->low)
        visit->low = order;
    return definition;
}

Status binding_groups_find(Reader *reader, uint32_t first) {
    size_t count = reader->definitions.count - first;
    if (count == 0)
        return STATUS_OK;
    GroupSearch search = {.reader = reader, .first = first};
    search.visits = calloc(count, sizeof *search.visits);
    search.waiting = calloc(count, sizeof *search.waiting);
    bool fits = search.visits && search.waiting &&
                ARRAY_RESERVE(reader->groups, reader->groups.count + count) &&
                ARRAY_RESERVE(reader->members, reader->members.count + count);
    for (uint32_t root = first; fits && root < first + count; root++) {
        if (group_visit(&search, root)->order != 0)
            continue;
        group_reach(&search, root, READER_NONE);
        for (uint32_t at = root; at != READER_NONE;)
            at = group_step(&search, at);
    }
    free(search.visits);
    free(search.waiting);
    return fits ? STATUS_OK : report_no_memory();
}
