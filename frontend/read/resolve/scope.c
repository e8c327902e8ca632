/* A scope is not a table of its own. The definitions in scope are noted in the meanings of their
 * names, so looking one up is indexing an array. */
#include "frontend/read/resolve/scope.h"

static NameMeaning *scope_meaning(const Reader *reader, uint32_t definition) {
    return &reader->meanings.items[reader->definitions.items[definition].name];
}

/* A module or a definition may be imported along several paths. `listed_by` makes it count once. */
static bool scope_enter_import(Reader *reader, uint32_t module, ReaderModule *imported) {
    for (size_t i = 0; imported->listed_by != module + 1 && i < imported->exports.count; i++) {
        uint32_t definition = imported->exports.items[i];
        if (reader->definitions.items[definition].listed_by == module + 1)
            continue;
        reader->definitions.items[definition].listed_by = module + 1;
        NameMeaning *meaning = scope_meaning(reader, definition);
        if (!meaning->own && !ARRAY_PUSH(reader->modules.items[module].exports, definition))
            return false;
        *(meaning->imported ? &meaning->conflict : &meaning->imported) = definition + 1;
    }
    imported->listed_by = module + 1;
    return true;
}

bool scope_enter(Reader *reader, uint32_t module) {
    ReaderModule *entered = &reader->modules.items[module];
    for (uint32_t own = entered->first_definition; own < entered->end_definition; own++) {
        if (!ARRAY_PUSH(entered->exports, own))
            return false;
        if (scope_meaning(reader, own)->own == 0)
            scope_meaning(reader, own)->own = own + 1;
    }
    for (size_t i = 0; i < entered->imports.count; i++)
        if (!scope_enter_import(reader, module,
                                &reader->modules.items[entered->imports.items[i].module]))
            return false;
    return true;
}

/* An imported definition that is not exported has the name of an own one, so the exports have every
 * name in scope. */
void scope_leave(Reader *reader, uint32_t module) {
    const IndexArray *exports = &reader->modules.items[module].exports;
    for (size_t i = 0; i < exports->count; i++) {
        NameMeaning *meaning = scope_meaning(reader, exports->items[i]);
        meaning->own = meaning->imported = meaning->conflict = 0;
    }
}

ScopeResult scope_resolve(const Reader *reader, const ReaderItem *item, NameUse *use) {
    NameMeaning meaning = reader_meaning(reader, item->module, use->name);
    uint32_t outer = meaning.imported ? meaning.imported : meaning.kept;
    if (use->name == item->name && reader->options.let == LET_PLAIN && !item->sees_itself)
        meaning.own = 0;
    if (meaning.own || outer) {
        use->kind = USE_DEFINITION;
        use->target = (meaning.own ? meaning.own : outer) - 1;
        return !meaning.own && meaning.conflict ? SCOPE_IMPORTED_TWICE : SCOPE_RESOLVED;
    }
    NameEntry name = reader->names.entries.items[use->name];
    use->target = reader_number(name.text, name.size);
    if (use->target != READER_NONE) {
        use->kind = USE_NUMERAL;
        return 2 * use->target + 3 > CODE_MAX_NODES ? SCOPE_LARGE_NUMERAL : SCOPE_RESOLVED;
    }
    use->kind = reader->options.open && !use->in_list ? USE_CONSTANT : USE_UNBOUND;
    return use->kind == USE_CONSTANT ? SCOPE_RESOLVED : SCOPE_UNBOUND;
}
