/* A definition has a term in the table if its group and all those that it needs are small enough
 * and have no unbound name. */
#include "frontend/read/expand/expand_definitions.h"

#include "base/sorted_set.h"
#include "frontend/read/expand/ambiguity.h"
#include "frontend/read/expand/expand.h"

/* Sizes in nodes, for one group and for all. For `all` they are multiplied by LISTING_ALL. */
enum { LISTING_GROUP = 1 << 14, LISTING_TOTAL = 1 << 18, LISTING_ALL = 1 << 7 };

/* Comparing the imports that define one name takes a pass over them, so it is done only so often.
 */
enum { LISTING_COMPARISONS = 256 };

static const ReaderItem *listing_member(const Reader *reader, const BindingGroup *group,
                                        uint32_t i) {
    return &reader->definitions.items[reader->members.items[group->first_member + i]];
}

/* Whether each group that this one uses is marked as needed, or is this one. */
static bool listing_has_used_groups(const Reader *reader, const BindingGroup *group) {
    for (uint32_t i = 0; i < group->count; i++) {
        const ReaderItem *item = listing_member(reader, group, i);
        for (uint32_t j = item->first_use; j < item->end_use; j++) {
            NameUse use = reader->uses.items[j];
            const BindingGroup *used =
                use.kind == USE_DEFINITION ? reader_group(reader, use.target) : group;
            if (use.kind == USE_UNBOUND || (used != group && !used->needed))
                return false;
        }
    }
    return true;
}

/* Leaves the groups that fit in expander->needed, in order and marked. Returns their size. */
static uint64_t listing_choose_groups(Expander *expander, const uint32_t *definitions, size_t count,
                                      uint64_t scale) {
    const Reader *reader = expander->reader;
    IndexArray *needed = &expander->needed;
    for (size_t i = 0; i < count; i++)
        expand_measure_use(expander, &(NameUse){.kind = USE_DEFINITION, .target = definitions[i]});
    for (size_t i = 0; i < needed->count; i++)
        expand_measure_group(expander, &reader->groups.items[needed->items[i]]);
    if (needed->count > 1)
        sorted_set_make(needed->items, (uint32_t)needed->count);
    uint64_t total = 0;
    size_t kept = 0;
    for (size_t i = 0; i < needed->count; i++) {
        BindingGroup *group = &reader->groups.items[needed->items[i]];
        uint64_t size = listing_has_used_groups(reader, group)
                            ? expand_measure_group(expander, group)
                            : UINT64_MAX;
        group->needed = size <= scale * LISTING_GROUP && total + size <= scale * LISTING_TOTAL;
        if (group->needed) {
            total += size;
            needed->items[kept++] = needed->items[i];
        }
    }
    needed->count = kept;
    return total;
}

/* A name that looks like a numeral is always listed, as that numeral cannot then be written. */
static bool listing_names(const Reader *reader, uint32_t definition, bool all) {
    NameEntry name = reader->names.entries.items[reader->definitions.items[definition].name];
    return all || reader_group(reader, definition)->needed ||
           reader_number(name.text, name.size) != READER_NONE;
}

static void listing_write(Expander *expander, const uint32_t *definitions, size_t count, bool all) {
    const Reader *reader = expander->reader;
    TableBuilder *builder = &expander->builder;
    expand_binders(expander);
    Position binder = 0;
    for (size_t i = 0; i < count; i++) {
        if (!listing_names(reader, definitions[i], all))
            continue;
        binder = expand_named(expander, CODE_ABSTRACTION,
                              reader->definitions.items[definitions[i]].name);
        if (reader_group(reader, definitions[i])->needed) {
            builder_add(builder, CODE_APPLICATION, 0);
            expand_use(expander, &(NameUse){.kind = USE_DEFINITION, .target = definitions[i]});
            builder_link(builder, binder + 1);
        }
    }
    builder_add(builder, CODE_VARIABLE, binder);
    expand_values(expander);
    builder_end(builder, 0);
}

Status expand_listed(Reader *reader, const uint32_t *definitions, size_t count, bool all,
                     Terms *terms) {
    *terms = (Terms){0};
    Expander expander = {.reader = reader, .builder = {.names = &reader->names}};
    uint64_t size = listing_choose_groups(&expander, definitions, count, all ? LISTING_ALL : 1);
    for (size_t i = 0; i < count; i++) {
        NameUse use = {.kind = USE_DEFINITION, .target = definitions[i]};
        size += listing_names(reader, definitions[i], all);
        if (reader_group(reader, definitions[i])->needed)
            size += 1 + expand_measure_use(&expander, &use);
    }
    bool any = false;
    for (size_t i = 0; i < count && !any; i++)
        any = listing_names(reader, definitions[i], all);
    if (any && !expander.builder.failed && builder_begin(&expander.builder, (size_t)size + 1))
        listing_write(&expander, definitions, count, all);
    for (size_t i = 0; i < expander.needed.count; i++)
        reader->groups.items[expander.needed.items[i]].needed = false;
    return expand_finish(&expander, STATUS_OK, terms);
}

/* Whether the imports that define a name, of which this definition is the first, all agree. */
static bool listing_imports_agree(Reader *reader, uint32_t definition, Status *status) {
    uint32_t name = reader->definitions.items[definition].name, other = READER_NONE;
    NameMeaning before = reader->meanings.items[name];
    reader->meanings.items[name].imported = definition + 1;
    *status = ambiguity_find(reader, reader->modules.items, name, &other);
    reader->meanings.items[name] = before;
    return other == READER_NONE;
}

Status expand_scope(Reader *reader, Terms *terms) {
    *terms = (Terms){0};
    const IndexArray *exports = &reader->modules.items[0].exports;
    if (exports->count == 0)
        return STATUS_OK;
    IndexArray listed = {0}, times = {0}; /* the second has how often each name is exported */
    Status status = STATUS_OK;
    if (!ARRAY_RESERVE(listed, exports->count) || !ARRAY_EXTEND(times, reader->meanings.count) ||
        !listed.items || !times.items) {
        ARRAY_FREE(listed);
        return report_no_memory();
    }
    for (size_t i = 0; i < exports->count; i++)
        times.items[reader->definitions.items[exports->items[i]].name]++;
    for (size_t i = 0, compared = 0; i < exports->count && status == STATUS_OK; i++) {
        uint32_t definition = exports->items[i], name = reader->definitions.items[definition].name;
        if (times.items[name] == 1 || (times.items[name] > 1 && compared++ < LISTING_COMPARISONS &&
                                       listing_imports_agree(reader, definition, &status)))
            listed.items[listed.count++] = definition;
        times.items[name] = 0;
    }
    ARRAY_FREE(times);
    if (status == STATUS_OK)
        status = expand_listed(reader, listed.items, listed.count, false, terms);
    ARRAY_FREE(listed);
    return status;
}
