/* The errors about names, in the order of the text. */
#include "frontend/read/pipeline/name_check.h"

#include "frontend/read/advice/suggest.h"
#include "frontend/read/advice/warn.h"
#include "frontend/read/expand/ambiguity.h"
#include "frontend/read/resolve/scope.h"

typedef struct {
    Reader *reader;
    ReaderModule *module;
    unsigned errors;    /* checking goes on after these, up to READER_MAX_ERRORS */
    Status status;      /* of a failure that ends it at once */
    bool list_reported; /* the input has had an error about the `cons` or `nil` of a list */
} ModuleCheck;

static void check_note_definition(const Reader *reader, uint32_t definition, const char *note) {
    const ReaderItem *item = &reader->definitions.items[definition];
    diagnostic_note(&reader->modules.items[item->module].source, item->offset, "%s", note);
}

static void check_duplicates(ModuleCheck *check) {
    const Reader *reader = check->reader;
    const ReaderModule *module = check->module;
    for (uint32_t own = module->first_definition; own < module->end_definition; own++) {
        const ReaderItem *item = &reader->definitions.items[own];
        uint32_t first = reader->meanings.items[item->name].own - 1;
        if (first != own && check->errors++ < READER_MAX_ERRORS) {
            diagnostic_error(&module->source, item->offset, "'%.80s' is defined twice",
                             names_text(&reader->names, item->name));
            check_note_definition(reader, first, "it was first defined here");
        }
    }
}

static void check_imported_twice(ModuleCheck *check, const NameUse *use) {
    uint32_t other;
    check->status = ambiguity_find(check->reader, check->module, use->name, &other);
    check->errors += other != READER_NONE;
    if (other == READER_NONE || check->module->source.quiet)
        return;
    diagnostic_error(&check->module->source, use->offset,
                     "'%.80s' is ambiguous: two imports define it differently",
                     names_text(&check->reader->names, use->name));
    check_note_definition(check->reader, use->target, "one definition is here");
    check_note_definition(check->reader, other, "another is here");
}

/* In an imported module the message has to wait for name_check_imports, but the hint must be made
 * now, while the module's names are in scope. */
static void check_unbound(ModuleCheck *check, const ReaderItem *item, const NameUse *use) {
    Reader *reader = check->reader;
    if (item->module != 0 && reader->unbound.count == READER_MAX_ERRORS)
        return;
    if (item->module == 0 && use->in_list && check->list_reported)
        return;
    check->list_reported |= use->in_list;
    UnboundUse unbound = {.use = (uint32_t)(use - reader->uses.items)};
    if (!check->module->source.quiet)
        suggest_for_unbound(reader, item, use, unbound.hint);
    if (item->module == 0) {
        check->errors++;
        reader->undefined = true;
        diagnostic_error(&check->module->source, use->offset, "unbound name '%.80s'%s",
                         names_text(&reader->names, use->name), unbound.hint);
        return;
    }
    unbound.definition = (uint32_t)(item - reader->definitions.items);
    if (!ARRAY_PUSH(reader->unbound, unbound))
        check->status = report_no_memory();
}

static void check_use(ModuleCheck *check, const ReaderItem *item, NameUse *use) {
    if (use->name == item->name)
        warn_of_recursive_definition(check->reader, item);
    ScopeResult result = scope_resolve(check->reader, item, use);
    if (result == SCOPE_IMPORTED_TWICE) {
        check_imported_twice(check, use);
    } else if (result == SCOPE_UNBOUND) {
        check_unbound(check, item, use);
    } else if (result == SCOPE_LARGE_NUMERAL) {
        check->errors++;
        bool bits = names_text(&check->reader->names, use->name)[0] == '0';
        diagnostic_error(&check->module->source, use->offset,
                         "this numeral is too large: the limit is %u nodes, and n has 2n + 3%s",
                         CODE_MAX_NODES, bits ? " (binary lambda calculus needs --from blc)" : "");
    }
}

static void check_item(ModuleCheck *check, const ReaderItem *item) {
    for (uint32_t use = item->first_use; use < item->end_use; use++)
        if (check->errors < READER_MAX_ERRORS && check->status == STATUS_OK)
            check_use(check, item, &check->reader->uses.items[use]);
}

/* How far the checking has come in each of the reader's three lists of items. */
typedef struct {
    size_t definition, term, side;
} CheckCursor;

static size_t check_offset(const ReaderItem *item) {
    return item ? item->offset : SIZE_MAX;
}

/* Returns the module's next definition, term or side of an assertion, or NULL. The lists are merged
 * by offset, so that the messages come in the text's order. */
static const ReaderItem *check_next_item(const ModuleCheck *check, CheckCursor *at) {
    const Reader *reader = check->reader;
    bool input = check->module == reader->modules.items;
    const ReaderItem *definition = NULL, *term = NULL, *side = NULL;
    if (at->definition < check->module->end_definition)
        definition = &reader->definitions.items[at->definition];
    if (input && at->term < reader->terms.count)
        term = &reader->terms.items[at->term];
    if (input && at->side / 2 < reader->assertions.count)
        side = &reader->assertions.items[at->side / 2].sides[at->side % 2];
    const ReaderItem *next = check_offset(term) < check_offset(side) ? term : side;
    next = check_offset(definition) < check_offset(next) ? definition : next;
    at->definition += next == definition;
    at->term += next == term;
    at->side += next == side;
    return next;
}

static void check_items(ModuleCheck *check) {
    CheckCursor at = {.definition = check->module->first_definition};
    for (const ReaderItem *item; (item = check_next_item(check, &at));) {
        check_item(check, item);
        if (check->errors == 0 && check->status == STATUS_OK && item->first_use < item->end_use)
            warn_of_uses(check->reader, item);
    }
}

static Status check_status(const ModuleCheck *check) {
    if (check->errors >= READER_MAX_ERRORS && !check->module->source.quiet)
        report_failure(STATUS_TROUBLE, "stopping after %d errors", READER_MAX_ERRORS);
    return check->status == STATUS_OK && check->errors > 0 ? STATUS_TROUBLE : check->status;
}

Status name_check_module(Reader *reader, uint32_t module) {
    ModuleCheck check = {.reader = reader, .module = &reader->modules.items[module]};
    if (scope_enter(reader, module)) {
        check_duplicates(&check);
        warn_of_parse(reader, module);
        check_items(&check);
    } else {
        check.status = report_no_memory();
    }
    if (module != 0 || !reader->stream)
        scope_leave(reader, module);
    return check_status(&check);
}

Status name_check_term(Reader *reader, const ReaderItem *term) {
    ModuleCheck check = {.reader = reader, .module = reader->modules.items};
    check_item(&check, term);
    return check_status(&check);
}

static void check_mark_uses(const Reader *reader, const ReaderItem *item) {
    for (uint32_t use = item->first_use; use < item->end_use; use++)
        if (reader->uses.items[use].kind == USE_DEFINITION)
            reader_group(reader, reader->uses.items[use].target)->needed = true;
}

/* Marks the groups that the input needs. A group uses no later one, so one backward pass will do.
 */
static void check_mark_needed(const Reader *reader) {
    const ReaderModule *input = reader->modules.items;
    for (uint32_t own = input->first_definition; own < input->end_definition; own++)
        reader_group(reader, own)->needed = true;
    for (size_t i = 0; i < reader->terms.count; i++)
        check_mark_uses(reader, &reader->terms.items[i]);
    for (size_t i = 0; i < 2 * reader->assertions.count; i++)
        check_mark_uses(reader, &reader->assertions.items[i / 2].sides[i % 2]);
    if (reader->terms.count == 0 && !reader->session && !reader->stream &&
        reader_main(reader) != READER_NONE)
        reader_group(reader, reader_main(reader))->needed = true;
    for (size_t i = reader->members.count; i-- > 0;)
        if (reader_group(reader, reader->members.items[i])->needed)
            check_mark_uses(reader, &reader->definitions.items[reader->members.items[i]]);
}

Status name_check_imports(Reader *reader) {
    if (reader->unbound.count == 0)
        return STATUS_OK;
    check_mark_needed(reader);
    Status status = STATUS_OK;
    for (size_t i = 0; i < reader->unbound.count; i++) {
        const UnboundUse *unbound = &reader->unbound.items[i];
        const ReaderItem *item = &reader->definitions.items[unbound->definition];
        const Source *source = &reader->modules.items[item->module].source;
        NameUse use = reader->uses.items[unbound->use];
        const char *name = names_text(&reader->names, use.name);
        if (reader->groups.items[item->group].needed)
            status =
                diagnostic_error(source, use.offset, "unbound name '%.80s'%s", name, unbound->hint);
        else if (warn_is_due(reader, item->module, use.offset))
            diagnostic_warning(source, use.offset,
                               "unbound name '%.80s', so '%.80s' cannot be used%s", name,
                               names_text(&reader->names, item->name), unbound->hint);
    }
    for (size_t i = 0; i < reader->groups.count; i++)
        reader->groups.items[i].needed = false;
    return status;
}
