/* The names and the memory of tables that are being made. */
#include "frontend/read/builder.h"

#include "frontend/report.h"

#include <stdio.h>

static void *builder_alloc(Builder *builder, size_t count, size_t item_size) {
    if (!builder->arena)
        builder->arena = arena_open();
    void *items = builder->arena ? arena_alloc(builder->arena, count, item_size) : NULL;
    builder->failed |= !items;
    return items;
}

bool builder_begin(Builder *builder, size_t size) {
    builder->nodes = builder_alloc(builder, size, sizeof(CodeNode));
    builder->size = 0;
    builder->table_names.count = 0;
    return !builder->failed;
}

bool builder_end(Builder *builder) {
    size_t count = builder->table_names.count;
    const char **names = (const char **)builder_alloc(builder, count, sizeof(const char *));
    for (size_t i = 0; names && i < count; i++)
        names[i] = builder->table_names.items[i];
    CodeTable table = {builder->nodes, builder->size, names, (uint32_t)count};
    builder->failed |= !ARRAY_PUSH(builder->tables, table);
    return !builder->failed;
}

Status builder_finish(Builder *builder, Status status, Terms *terms) {
    size_t count = builder->tables.count;
    CodeTable *tables = status == STATUS_OK ? builder_alloc(builder, count, sizeof *tables) : NULL;
    for (size_t i = 0; tables && i < count; i++)
        tables[i] = builder->tables.items[i];
    uint32_t *lines = status == STATUS_OK ? builder_alloc(builder, count, sizeof *lines) : NULL;
    if (status == STATUS_OK && builder->failed)
        status = report_no_memory();
    *terms = (Terms){.tables = tables, .lines = lines, .count = count, .arena = builder->arena};
    if (status != STATUS_OK)
        terms_free(terms);
    ARRAY_FREE(builder->known);
    ARRAY_FREE(builder->table_names);
    ARRAY_FREE(builder->tables);
    return status;
}

static bool builder_list_name(Builder *builder, uint32_t name) {
    if (name == NAME_NONE || !ARRAY_EXTEND(builder->known, (size_t)name + 1))
        return false;
    BuilderName *known = &builder->known.items[name];
    if (known->copy && known->table == builder->tables.count)
        return true;
    const NameEntry *entry = &builder->names->entries.items[name];
    *known = (BuilderName){known->copy ? known->copy
                                       : arena_copy(builder->arena, entry->text, entry->size),
                           (uint32_t)builder->tables.count, (uint32_t)builder->table_names.count};
    return known->copy && ARRAY_PUSH(builder->table_names, known->copy);
}

Position builder_named(Builder *builder, CodeKind kind, uint32_t name) {
    builder->failed = builder->failed || !builder_list_name(builder, name);
    return builder_add(builder, kind, builder->failed ? 0 : builder->known.items[name].index);
}

Position builder_lambda(Builder *builder, const char *name) {
    return builder_named(builder, CODE_ABSTRACTION, names_add_string(builder->names, name));
}

void builder_boolean(Builder *builder, bool value) {
    Position first = builder_lambda(builder, "a");
    Position second = builder_lambda(builder, "b");
    builder_add(builder, CODE_VARIABLE, value ? first : second);
}

Position builder_pair(Builder *builder) {
    Position selector = builder_lambda(builder, "z");
    Position application = builder_add(builder, CODE_APPLICATION, 0);
    builder_call(builder, selector);
    return application;
}

uint32_t nameless_binder(Names *names, size_t level) {
    return names_add(names, &"abcdefghijklmnopqrstuvwxyz"[level % 26], 1);
}

uint32_t nameless_constant(Names *names, size_t excess) {
    char text[24];
    snprintf(text, sizeof text, "_%zu", excess);
    return names_add_string(names, text);
}
