/* Packs terms into flat arrays, and finds them there again. */
#include "driver/batch/parcel.h"

/* How many of the table's first names are those of the term before, and where they end. */
static uint32_t parcel_shared_names(const Parcel *parcel, const CodeTable *table) {
    uint32_t known = parcel->name_count - parcel->last_first_name, shared = 0;
    for (size_t at = parcel->last_spelling; shared < known && shared < table->name_count;
         shared++) {
        const char *name = table->names[shared];
        do {
            if (parcel->spellings.items[at++] != *name)
                return shared;
        } while (*name++);
    }
    return shared;
}

static bool parcel_add_names(Parcel *parcel, const CodeTable *table) {
    uint32_t shared = parcel_shared_names(parcel, table);
    if (shared < table->name_count && parcel->last_first_name + shared < parcel->name_count) {
        parcel->last_first_name = parcel->name_count;
        parcel->last_spelling = parcel->spellings.count;
        shared = 0;
    }
    for (uint32_t i = shared; i < table->name_count; i++, parcel->name_count++) {
        size_t size = strlen(table->names[i]) + 1;
        if (!ARRAY_RESERVE(parcel->spellings, parcel->spellings.count + size))
            return false;
        memcpy(parcel->spellings.items + parcel->spellings.count, table->names[i], size);
        parcel->spellings.count += size;
    }
    return true;
}

bool parcel_add(Parcel *parcel, const CodeTable *table, uint64_t line) {
    size_t first_node = parcel->nodes.count;
    if (!parcel_add_names(parcel, table) || !ARRAY_RESERVE(parcel->nodes, first_node + table->size))
        return false;
    memcpy(parcel->nodes.items + first_node, table->nodes, table->size * sizeof(CodeNode));
    parcel->nodes.count += table->size;
    return ARRAY_PUSH(parcel->terms, (ParcelTerm){line, (uint32_t)first_node, table->size,
                                                  parcel->last_first_name, table->name_count});
}

bool parcel_is_full(const Parcel *parcel) {
    return parcel->terms.count == PARCEL_TERMS ||
           parcel->nodes.count * sizeof(CodeNode) + parcel->spellings.count >= PARCEL_BYTES;
}

bool parcel_unpack(Parcel *parcel) {
    parcel->names.count = 0;
    for (size_t at = 0; at < parcel->spellings.count; at += strlen(ARRAY_LAST(parcel->names)) + 1)
        if (!ARRAY_PUSH(parcel->names, parcel->spellings.items + at))
            return false;
    return true;
}

CodeTable parcel_table(const Parcel *parcel, const ParcelTerm *term) {
    return (CodeTable){parcel->nodes.items + term->first_node, term->size,
                       parcel->names.items + term->first_name, term->name_count};
}

void parcel_free(Parcel *parcel) {
    ARRAY_FREE(parcel->terms);
    ARRAY_FREE(parcel->nodes);
    ARRAY_FREE(parcel->spellings);
    ARRAY_FREE(parcel->names);
}
