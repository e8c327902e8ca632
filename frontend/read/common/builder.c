/* Manages the names and the memory of the tables, and writes the standard encodings. */
#include "frontend/read/common/builder.h"

#include "base/report.h"

#include <stdio.h>

void *builder_alloc(TableBuilder *builder, size_t count, size_t item_size) {
    if (!builder->arena)
        builder->arena = arena_open(NULL);
    void *items = builder->arena ? arena_alloc(builder->arena, count, item_size) : NULL;
    builder->failed |= !items;
    return items;
}

bool builder_begin(TableBuilder *builder, size_t size) {
    if (builder->transient) {
        builder->failed |= !ARRAY_RESERVE(builder->room, size);
        builder->nodes = builder->room.items;
        builder->tables.count = builder->lines.count = 0;
    } else {
        builder->nodes = builder_alloc(builder, size, sizeof(CodeNode));
    }
    builder->size = 0;
    builder->table_names.count = 0;
    builder->serial++;
    return !builder->failed;
}

bool builder_keep(TableBuilder *builder, CodeTable table, uint64_t line) {
    builder->failed |=
        !ARRAY_PUSH(builder->tables, table) || !ARRAY_PUSH(builder->lines, (uint32_t)line);
    return !builder->failed;
}

/* Terms in a row often have the same names, and then share them. */
static const char *const *builder_keep_names(TableBuilder *builder) {
    size_t count = builder->table_names.count, size = count * sizeof(const char *);
    const void *names = (const void *)builder->table_names.items;
    if (builder->tables.count > 0 && count > 0 && count <= ARRAY_LAST(builder->tables).name_count &&
        memcmp((const void *)ARRAY_LAST(builder->tables).names, names, size) == 0)
        return ARRAY_LAST(builder->tables).names;
    void *copy = builder_alloc(builder, count, sizeof(const char *));
    return (const char *const *)(copy && count > 0 ? memcpy(copy, names, size) : copy);
}

bool builder_end(TableBuilder *builder, uint64_t line) {
    if (builder->failed)
        return false;
    CodeTable table = {builder->nodes, builder->size,
                       builder->transient ? builder->table_names.items
                                          : builder_keep_names(builder),
                       (uint32_t)builder->table_names.count};
    return builder_keep(builder, table, line);
}

/* Hands a block from malloc, which may be NULL, to the arena. Frees the block if that fails. */
static void builder_adopt(TableBuilder *builder, void *block) {
    if (builder_alloc(builder, 0, 0) && arena_adopt(builder->arena, block))
        return;
    builder->failed = true;
    free(block);
}

Status builder_finish(TableBuilder *builder, Status status, Terms *terms) {
    if (status == STATUS_OK) {
        builder_adopt(builder, builder->tables.items);
        builder_adopt(builder, builder->lines.items);
        status = builder->failed ? report_no_memory() : status;
    } else {
        ARRAY_FREE(builder->tables);
        ARRAY_FREE(builder->lines);
    }
    *terms = (Terms){builder->tables.items, builder->lines.items, builder->tables.count,
                     .arena = builder->arena};
    if (status != STATUS_OK)
        terms_free(terms);
    ARRAY_FREE(builder->room);
    ARRAY_FREE(builder->known);
    ARRAY_FREE(builder->table_names);
    return status;
}

/* The slow part of builder_list_name: copies the name if it is new, and makes room in
 * table_names. */
__attribute__((noinline)) static bool builder_learn_name(TableBuilder *builder, uint32_t name) {
    if (name == NAME_NONE || !ARRAY_EXTEND(builder->known, (size_t)name + 1))
        return false;
    BuilderName *known = &builder->known.items[name];
    const NameEntry *entry = &builder->names->entries.items[name];
    if (!known->copy)
        known->copy =
            builder->transient ? entry->text : arena_copy(builder->arena, entry->text, entry->size);
    return known->copy && ARRAY_RESERVE(builder->table_names, builder->table_names.count + 1);
}

uint32_t builder_list_name(TableBuilder *builder, uint32_t name) {
    size_t index = builder->table_names.count;
    if ((name >= builder->known.count || !builder->known.items[name].copy ||
         index == builder->table_names.capacity) &&
        !builder_learn_name(builder, name)) {
        builder->failed = true;
        return 0;
    }
    BuilderName *known = &builder->known.items[name];
    *known = (BuilderName){known->copy, builder->serial, (uint32_t)index};
    builder->table_names.items[builder->table_names.count++] = known->copy;
    return (uint32_t)index;
}

Position builder_lambda(TableBuilder *builder, const char *name) {
    return builder_named(builder, CODE_ABSTRACTION, names_add_string(builder->names, name));
}

void builder_boolean(TableBuilder *builder, bool value) {
    Position first = builder_lambda(builder, "a");
    Position second = builder_lambda(builder, "b");
    builder_add(builder, CODE_VARIABLE, value ? first : second);
}

Position builder_pair(TableBuilder *builder) {
    Position selector = builder_lambda(builder, "z");
    Position application = builder_add(builder, CODE_APPLICATION, 0);
    builder_call(builder, selector);
    return application;
}

static void builder_byte(TableBuilder *builder, uint8_t byte) {
    for (int bit = 7; bit >= 0; bit--) {
        Position tail = builder_pair(builder);
        builder_boolean(builder, (byte >> bit & 1) == 0);
        builder_link(builder, tail);
    }
    builder_boolean(builder, false);
}

void builder_list(TableBuilder *builder, const uint8_t *bytes, size_t size, bool bits) {
    for (size_t i = 0; i < size; i++) {
        Position tail = builder_pair(builder);
        if (bits)
            builder_boolean(builder, (bytes[i] & 1) == 0);
        else
            builder_byte(builder, bytes[i]);
        builder_link(builder, tail);
    }
    builder_boolean(builder, false);
}

uint32_t nameless_constant(Names *names, size_t excess) {
    char text[24];
    snprintf(text, sizeof text, "_%zu", excess);
    return names_add_string(names, text);
}
