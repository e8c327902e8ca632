/* The binding groups are the strongly connected components of the graph of uses. Tarjan's
 * algorithm finds them, each after all those that it uses, which is the order in which lets can
 * bind them. For
 *
 *     even = ... odd ...;  odd = ... even ...;  main = even 3
 *
 * they are {even, odd} and then {main}. The search has no stack of calls: each visit records its
 * parent.
 */
#include "frontend/read/resolve/binding_groups.h"

typedef struct {
    uint32_t order; /* in which the search reached the definition, from 1; 0 until then */
    uint32_t low;   /* the least order that it is known to reach among the waiting definitions */
    uint32_t next_use;
    uint32_t parent,
        below; /* the definition that it was reached from, and the next that is waiting */
    bool names_itself;
} GroupVisit;

typedef struct {
    Reader *reader;
    uint32_t first, reached;
    GroupVisit *visits;
    uint32_t
        waiting; /* the top of the stack of definitions that are reached, and in no group yet */
} GroupSearch;

static GroupVisit *group_visit(const GroupSearch *search, uint32_t definition) {
    return &search->visits[definition - search->first];
}

static void group_reach(GroupSearch *search, uint32_t definition, uint32_t parent) {
    ReaderItem *item = &search->reader->definitions.items[definition];
    search->reached++;
    *group_visit(search, definition) = (GroupVisit){
        search->reached, search->reached, item->first_use, parent, search->waiting, false};
    item->group = READER_NONE;
    search->waiting = definition;
}

static void group_close(GroupSearch *search, uint32_t root) {
    Reader *reader = search->reader;
    BindingGroup group = {.first_member = (uint32_t)reader->members.count};
    for (uint32_t member = READER_NONE; member != root;) {
        member = search->waiting;
        search->waiting = group_visit(search, member)->below;
        reader->definitions.items[member].group = (uint32_t)reader->groups.count;
        reader->definitions.items[member].member = group.count++;
        reader->members.items[reader->members.count++] = member;
    }
    group.recursive = group.count > 1 || group_visit(search, root)->names_itself;
    reader->groups.items[reader->groups.count++] = group;
}

/* Follows the next use of a definition, or returns to its parent if there is none. Returns the
 * definition to go on with. */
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
    GroupSearch search = {reader, first, .visits = calloc(count, sizeof(GroupVisit))};
    bool fits = search.visits && ARRAY_RESERVE(reader->groups, reader->groups.count + count) &&
                ARRAY_RESERVE(reader->members, reader->members.count + count);
    for (uint32_t root = first; fits && root < first + count; root++) {
        if (group_visit(&search, root)->order != 0)
            continue;
        group_reach(&search, root, READER_NONE);
        for (uint32_t at = root; at != READER_NONE;)
            at = group_step(&search, at);
    }
    free(search.visits);

    return fits ? STATUS_OK : report_no_memory();
}
