/* Makes code tables of a compiled program's terms. */
#include "runtime/unpack.h"

#include <string.h>

static const char *const *unpack_names(Arena *arena, const char **text, size_t count) {
    const char **names = arena_alloc(arena, count, sizeof *names);
    for (size_t i = 0; names && i < count; i++, *text += strlen(*text) + 1)
        names[i] = *text;
    return names;
}

bool program_unpack(Program *program, Arena *arena) {
    CodeTable *tables = arena_alloc(arena, (size_t)program->term_count, sizeof *tables);
    uint32_t *lines = arena_alloc(arena, (size_t)program->term_count, sizeof *lines);
    if (!tables || !lines)
        return false;
    const CodeNode *packed = program->packed;
    const char *text = program->names;
    CodeTable table = {0};
    for (size_t i = 0; i < program->term_count; i++, packed = table.nodes + table.size) {
        table.nodes = packed + PACKED_NODES;
        table.size = packed[PACKED_SIZE];
        if (packed[PACKED_NAMES]) {
            table.name_count = packed[PACKED_NAMES] - 1;
            if (!(table.names = unpack_names(arena, &text, table.name_count)))
                return false;
        }
        tables[i] = table;
        lines[i] = packed[PACKED_LINE];
    }
    program->tables = tables;
    program->lines = lines;
    return true;
}
