/* Reads the table that expand/ makes of an input's definitions. */
#include "frontend/definitions.h"

Position definitions_list(const CodeTable *definitions) {
    Position at = 0;
    while (at < definitions->size && code_kind(definitions, at) == CODE_APPLICATION)
        at += 2;
    return at;
}

bool definitions_next(const CodeTable *definitions, ListedDefinition *listed) {
    Position at = listed->next ? listed->next : definitions_list(definitions);
    if (at >= definitions->size || code_kind(definitions, at) != CODE_ABSTRACTION)
        return false;
    bool has_term = code_kind(definitions, at + 1) == CODE_APPLICATION;
    *listed =
        (ListedDefinition){definitions->names[code_link(definitions, at)], has_term ? at + 2 : 0,
                           has_term ? code_link(definitions, at + 1) : at + 1};
    return true;
}

ListedDefinition definitions_find(const CodeTable *definitions, const char *name) {
    for (ListedDefinition listed = {0}; definitions_next(definitions, &listed);)
        if (strcmp(listed.name, name) == 0)
            return listed;
    return (ListedDefinition){0};
}

CodeTable definitions_extract(const CodeTable *definitions, ListedDefinition listed, Arena *arena) {
    Position list = definitions_list(definitions);
    bool *kept = arena_alloc(arena, definitions->size, sizeof *kept);
    Position *moved = arena_alloc(arena, definitions->size, sizeof *moved);
    CodeNode *nodes = arena_alloc(arena, definitions->size, sizeof *nodes);
    if (!kept || !moved || !nodes)
        return (CodeTable){0};

    /* The values lie in the reverse order of their binders, so each comes after all its uses. */
    Position application = list;
    bool keeping = false;
    for (Position at = listed.term; at < definitions->size; at++) {
        if (at == listed.term || at == listed.next)
            keeping = at == listed.term;
        if (application > 0 && at == code_link(definitions, application - 2))
            keeping = kept[application -= 2];
        kept[at] = keeping;
        Position binder = code_link(definitions, at);
        if (keeping && code_kind(definitions, at) == CODE_VARIABLE && binder < list)
            kept[binder - 1] = kept[binder] = true;
    }
    CodeTable term = {nodes, 0, definitions->names, definitions->name_count};
    for (Position at = 0; at < definitions->size; term.size += kept[at++])
        moved[at] = term.size;
    for (Position at = 0; at < definitions->size; at++) {
        CodeKind kind = code_kind(definitions, at);
        uint32_t link = code_link(definitions, at);
        bool links_node = kind == CODE_VARIABLE || kind == CODE_APPLICATION;
        if (kept[at])
            nodes[moved[at]] = code_node(kind, links_node ? moved[link] : link);
    }
    return term;
}
