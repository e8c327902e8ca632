/* A table read backwards is a tree in postfix order, in which each argument comes before its
 * function. That is the order of TREE_LET. */
#include "frontend/read/pipeline/predefine.h"

static uint32_t predefine_name(Reader *reader, const char *text) {
    uint32_t name = names_add_string(&reader->names, text);
    return name != NAME_NONE && ARRAY_EXTEND(reader->meanings, (size_t)name + 1) ? name : NAME_NONE;
}

/* Each constant becomes a use of its own. `levels` has room for the level at each position. */
static bool predefine_tree(Reader *reader, const CodeTable *table, uint32_t *levels,
                           ReaderItem *item) {
    for (Position at = 0; at < table->size; at++) {
        CodeKind kind = code_kind(table, at);
        uint32_t link = code_link(table, at), node = item->root - at;
        if (kind == CODE_VARIABLE) {
            reader->tree.items[node] = tree_node(TREE_VARIABLE, levels[link]);
            continue;
        }
        if (kind == CODE_APPLICATION) {
            levels[at + 1] = levels[link] = levels[at];
            reader->tree.items[node] = tree_node(TREE_LET, item->root - link);
            continue;
        }
        uint32_t name = predefine_name(reader, table->names[link]);
        if (name == NAME_NONE)
            return false;
        if (kind == CODE_ABSTRACTION) {
            levels[at + 1] = levels[at] + 1;
            reader->tree.items[node] = tree_node(TREE_ABSTRACTION, name);
            continue;
        }
        reader->tree.items[node] = tree_node(TREE_USE, item->end_use++);
        item->size--;
        if (!ARRAY_PUSH(reader->uses,
                        (NameUse){.name = name, .count = 1, .node = node, .kind = USE_CONSTANT}))
            return false;
    }
    return true;
}

uint32_t predefine(Reader *reader, const char *name, const CodeTable *table) {
    size_t nodes = reader->tree.count + table->size;
    uint32_t definition = (uint32_t)reader->definitions.count;
    ReaderItem item = {.name = predefine_name(reader, name),
                       .root = (uint32_t)nodes - 1,
                       .size = table->size,
                       .first_use = (uint32_t)reader->uses.count,
                       .end_use = (uint32_t)reader->uses.count,
                       .group = (uint32_t)reader->groups.count};
    BindingGroup group = {.first_member = (uint32_t)reader->members.count, .count = 1};
    uint32_t *levels = calloc(table->size, sizeof *levels);
    bool fits = levels && item.name != NAME_NONE && nodes < TREE_MAX_NODES &&
                ARRAY_EXTEND(reader->tree, nodes) && predefine_tree(reader, table, levels, &item) &&
                ARRAY_RESERVE(reader->groups, reader->groups.count + 1) &&
                ARRAY_RESERVE(reader->members, reader->members.count + 1) &&
                ARRAY_PUSH(reader->definitions, item);
    free(levels);
    if (!fits)
        return NAME_NONE;
    reader->groups.items[reader->groups.count++] = group;
    reader->members.items[reader->members.count++] = definition;
    reader->meanings.items[item.name].kept = definition + 1;
    return item.name;
}
