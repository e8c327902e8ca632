/* Gives each use in a module its meaning: a definition of the module, else an imported one, else
 * one that the session has kept, else a numeral, else a constant. */
#include "frontend/diagnostic.h"
#include "frontend/read/common/reader.h"

typedef struct {
    Reader *reader;
    ReaderModule *module;
    unsigned errors;
    Status status; /* of a failure that is not one of the errors */
} ModuleScope;

static NameMeaning *scope_meaning(const Reader *reader, uint32_t definition) {
    return &reader->meanings.items[reader->definitions.items[definition].name];
}

/* Only the input itself sees what the session has kept, and not the files that it imports. */
static NameMeaning scope_look_up(const ModuleScope *scope, uint32_t name) {
    NameMeaning meaning = scope->reader->meanings.items[name];
    if (scope->module != scope->reader->modules.items)
        meaning.kept = 0;
    return meaning;
}

/* Entering a recursive definition again, or loading its file again, deserves no warning. */
static bool scope_has_outer(const Reader *reader, NameMeaning meaning) {
    return meaning.imported ||
           (meaning.kept &&
            !reader->groups.items[reader->definitions.items[meaning.kept - 1].group].recursive);
}

static void scope_note_definition(const Reader *reader, uint32_t definition, const char *note) {
    const ReaderItem *item = &reader->definitions.items[definition];
    diagnostic_note(&reader->modules.items[item->module].source, item->offset, "%s", note);
}

static void scope_warn_recursion(ModuleScope *scope, uint32_t name, uint32_t offset) {
    Reader *reader = scope->reader;
    if (reader->options.let != LET_DEFAULT || !doubt_is_due(reader, scope->module, offset))
        return;
    diagnostic_warning(
        &scope->module->source, offset,
        "'%.80s' is recursive here, but other tools would mean the outer binding of that "
        "name; choose with --let rec or --let plain",
        names_text(&reader->names, name));
}

static bool scope_enter_own(ModuleScope *scope) {
    Reader *reader = scope->reader;
    ReaderModule *module = scope->module;
    for (uint32_t own = module->first_definition; own < module->end_definition; own++) {
        if (!ARRAY_PUSH(module->exports, own))
            return false;
        NameMeaning *meaning = scope_meaning(reader, own);
        if (meaning->own == 0) {
            meaning->own = own + 1;
        } else if (scope->errors++ < READER_MAX_ERRORS) {
            const ReaderItem *item = &reader->definitions.items[own];
            diagnostic_error(&module->source, item->offset, "'%.80s' is defined twice",
                             names_text(&reader->names, item->name));
            scope_note_definition(reader, meaning->own - 1, "it was first defined here");
        }
    }
    return true;
}

/* The imported definitions that the module hides go to their own list. */
static bool scope_enter_imports(ModuleScope *scope, uint32_t module, IndexArray *hidden) {
    Reader *reader = scope->reader;
    for (size_t i = 0; i < scope->module->imports.count; i++) {
        ReaderModule *imported = &reader->modules.items[scope->module->imports.items[i].module];
        if (imported->listed_by == module + 1)
            continue;
        imported->listed_by = module + 1;
        const IndexArray *exports = &imported->exports;
        for (size_t j = 0; j < exports->count; j++) {
            uint32_t definition = exports->items[j];
            if (reader->definitions.items[definition].listed_by == module + 1)
                continue;
            reader->definitions.items[definition].listed_by = module + 1;
            NameMeaning *meaning = scope_meaning(reader, definition);
            IndexArray *list = meaning->own ? hidden : &scope->module->exports;
            if (!ARRAY_PUSH(*list, definition))
                return false;
            *(meaning->imported ? &meaning->conflict : &meaning->imported) = definition + 1;
        }
    }
    return true;
}

static void scope_leave(const Reader *reader, const IndexArray *definitions) {
    for (size_t i = 0; i < definitions->count; i++) {
        NameMeaning *meaning = scope_meaning(reader, definitions->items[i]);
        meaning->own = meaning->imported = meaning->conflict = 0;
    }
}

/* Gives an import's definition of a name that is not the same term as the first, or READER_NONE. */
static uint32_t scope_find_rival(ModuleScope *scope, uint32_t name) {
    Reader *reader = scope->reader;
    uint32_t first = reader->meanings.items[name].imported - 1;
    for (size_t i = 0; i < scope->module->imports.count; i++) {
        ReaderModule *imported = &reader->modules.items[scope->module->imports.items[i].module];
        for (size_t j = 0; j < imported->exports.count && scope->status == STATUS_OK; j++) {
            uint32_t other = imported->exports.items[j];
            bool same = true;
            if (other != first && reader->definitions.items[other].name == name)
                scope->status = same_definitions(reader, first, other, &same);
            if (!same && scope->status == STATUS_OK)
                return other;
        }
    }
    reader->meanings.items[name].conflict = 0;
    return READER_NONE;
}

static void scope_check_rivals(ModuleScope *scope, const NameUse *use) {
    const Reader *reader = scope->reader;
    uint32_t conflict = scope_find_rival(scope, use->name);
    if (conflict == READER_NONE)
        return;
    scope->errors++;
    if (scope->module->source.quiet)
        return;
    diagnostic_error(&scope->module->source, use->offset,
                     "'%.80s' is ambiguous: two imports define it differently",
                     names_text(&reader->names, use->name));
    scope_note_definition(reader, use->target, "one definition is here");
    scope_note_definition(reader, conflict, "another is here");
}

static void scope_refuse_unbound(ModuleScope *scope, const ReaderItem *item, NameUse *use) {
    Reader *reader = scope->reader;
    use->kind = USE_UNBOUND;
    if (item->module != 0 && reader->unbound.count == READER_MAX_ERRORS)
        return;
    UnboundUse unbound = {.use = (uint32_t)(use - reader->uses.items)};
    if (!scope->module->source.quiet)
        suggest_for_unbound(reader, item, use, unbound.hint);
    if (item->module == 0) {
        scope->errors++;
        reader->undefined = true;
        diagnostic_error(&scope->module->source, use->offset, "unbound name '%.80s'%s",
                         names_text(&reader->names, use->name), unbound.hint);
        return;
    }
    unbound.definition = (uint32_t)(item - reader->definitions.items);
    if (!ARRAY_PUSH(reader->unbound, unbound))
        scope->status = report_no_memory();
}

static void scope_resolve_use(ModuleScope *scope, const ReaderItem *item, NameUse *use) {
    const Reader *reader = scope->reader;
    NameMeaning meaning = scope_look_up(scope, use->name);
    uint32_t outer = meaning.imported ? meaning.imported : meaning.kept;
    if (use->name == item->name && reader->options.let == LET_PLAIN)
        meaning.own = 0;
    else if (use->name == item->name && scope_has_outer(reader, meaning))
        scope_warn_recursion(scope, item->name, item->offset);
    if (meaning.own || outer) {
        use->kind = USE_DEFINITION;
        use->target = (meaning.own ? meaning.own : outer) - 1;
        if (!meaning.own && meaning.conflict)
            scope_check_rivals(scope, use);
        return;
    }
    NameEntry name = reader->names.entries.items[use->name];
    use->target = reader_number(name.text, name.size);
    use->kind = use->target == READER_NONE ? USE_CONSTANT : USE_NUMERAL;
    if (use->kind == USE_NUMERAL && 2 * use->target + 3 > CODE_MAX_NODES) {
        scope->errors++;
        diagnostic_error(&scope->module->source, use->offset,
                         "this numeral is too large: the limit is %u nodes, and n has 2n + 3%s",
                         CODE_MAX_NODES,
                         name.text[0] == '0' ? " (binary lambda calculus needs --from blc)" : "");
    } else if (use->kind == USE_CONSTANT && !reader->options.open) {
        scope_refuse_unbound(scope, item, use);
    }
}

static void scope_resolve_item(ModuleScope *scope, const ReaderItem *item) {
    for (uint32_t use = item->first_use; use < item->end_use; use++)
        if (scope->errors < READER_MAX_ERRORS && scope->status == STATUS_OK)
            scope_resolve_use(scope, item, &scope->reader->uses.items[use]);
}

/* Takes the definitions and the terms in the order of the text, which is that of the messages. */
static void scope_resolve_items(ModuleScope *scope, size_t term_count) {
    const Reader *reader = scope->reader;
    size_t definition = scope->module->first_definition;
    size_t end = scope->module->end_definition;
    for (size_t term = 0; definition < end || term < term_count;) {
        bool term_first = definition == end ||
                          (term < term_count && reader->terms.items[term].offset <
                                                    reader->definitions.items[definition].offset);
        const ReaderItem *item =
            term_first ? &reader->terms.items[term++] : &reader->definitions.items[definition++];
        scope_resolve_item(scope, item);
        if (scope->errors == 0 && scope->status == STATUS_OK && item->first_use < item->end_use)
            doubt_uses(scope->reader, item);
    }
}

/* Gives the warnings that the parser has left. */
static void scope_warn(ModuleScope *scope) {
    for (size_t i = 0; i < scope->module->warnings.count; i++) {
        PendingWarning doubt = scope->module->warnings.items[i];
        if (doubt_is_due(scope->reader, scope->module, doubt.offset))
            diagnostic_warning(&scope->module->source, doubt.offset, "%s", doubt.message);
    }
    for (size_t i = 0; i < scope->module->recursions.count; i++) {
        ModuleRecursion recursion = scope->module->recursions.items[i];
        NameMeaning meaning = scope_look_up(scope, recursion.name);
        if (recursion.shadows || meaning.own || scope_has_outer(scope->reader, meaning))
            scope_warn_recursion(scope, recursion.name, recursion.offset);
    }
}

static Status scope_status(const ModuleScope *scope) {
    if (scope->errors >= READER_MAX_ERRORS && !scope->module->source.quiet)
        report_failure(STATUS_TROUBLE, "stopping after %d errors", READER_MAX_ERRORS);
    return scope->status == STATUS_OK && scope->errors > 0 ? STATUS_TROUBLE : scope->status;
}

Status scope_resolve(Reader *reader, uint32_t module) {
    ModuleScope scope = {.reader = reader, .module = &reader->modules.items[module]};
    IndexArray hidden = {0};
    if (scope_enter_own(&scope) && scope_enter_imports(&scope, module, &hidden)) {
        scope_warn(&scope);
        scope_resolve_items(&scope, module == 0 ? reader->terms.count : 0);
    } else {
        scope.status = report_no_memory();
    }
    if (module != 0 || !reader->stream) {
        scope_leave(reader, &scope.module->exports);
        scope_leave(reader, &hidden);
    }
    ARRAY_FREE(hidden);
    return scope_status(&scope);
}

Status scope_resolve_term(Reader *reader, const ReaderItem *term) {
    ModuleScope scope = {.reader = reader, .module = reader->modules.items};
    scope_resolve_item(&scope, term);
    return scope_status(&scope);
}

void scope_warn_of_term(Reader *reader, const ReaderItem *term) {
    scope_warn(&(ModuleScope){.reader = reader, .module = reader->modules.items});
    doubt_uses(reader, term);
}
