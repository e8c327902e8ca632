/* Terms that are made from other terms, or from bytes, and not from text. */
#include "frontend/read.h"

#include "frontend/diagnostic.h"
#include "frontend/read/common/builder.h"

/* Copies a table to the end of the one being built, with its positions and names renumbered. */
static void terms_append(TableBuilder *builder, const CodeTable *table) {
    Position base = builder->size;
    ARRAY(uint32_t) names = {0};
    for (uint32_t i = 0; i < table->name_count && !builder->failed; i++) {
        uint32_t name = names_add_string(builder->names, table->names[i]);
        builder->failed = !ARRAY_PUSH(names, name);
    }
    for (Position position = 0; position < table->size && !builder->failed; position++) {
        CodeKind kind = code_kind(table, position);
        uint32_t link = code_link(table, position);
        if (kind == CODE_VARIABLE || kind == CODE_APPLICATION)
            builder_add(builder, kind, base + link);
        else
            builder_named(builder, kind, link < names.count ? names.items[link] : NAME_NONE);
    }
    ARRAY_FREE(names);
}

Status terms_apply(const CodeTable *function, const CodeTable *arguments, size_t count,
                   Terms *terms) {
    size_t size = function->size;
    for (size_t i = 0; i < count; i++)
        size += 1 + (size_t)arguments[i].size;
    Names names = {0};
    TableBuilder builder = {.names = &names};
    Status status = size > CODE_MAX_NODES ? diagnostic_too_large(NULL, 0) : STATUS_OK;
    if (status == STATUS_OK && builder_begin(&builder, size)) {
        for (size_t i = 0; i < count; i++)
            builder_add(&builder, CODE_APPLICATION, 0);
        terms_append(&builder, function);
        for (size_t i = 0; i < count; i++) {
            builder_link(&builder, (Position)(count - 1 - i));
            terms_append(&builder, &arguments[i]);
        }
        builder_end(&builder, 1);
    }
    names_free(&names);
    return builder_finish(&builder, status, terms);
}

Status terms_input_list(const uint8_t *bytes, size_t size, bool bits, Terms *terms) {
    bool fits = size <= CODE_MAX_NODES && builder_list_size(size, bits) <= CODE_MAX_NODES;
    Names names = {0};
    TableBuilder builder = {.names = &names};
    Status status = fits ? STATUS_OK : diagnostic_too_large(NULL, 0);
    if (fits && builder_begin(&builder, (size_t)builder_list_size(size, bits))) {
        builder_list(&builder, bytes, size, bits);
        builder_end(&builder, 1);
    }
    names_free(&names);
    return builder_finish(&builder, status, terms);
}
