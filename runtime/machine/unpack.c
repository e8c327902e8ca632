/* Makes code tables of a compiled program's terms. */
#include "runtime/unpack.h"

#include "runtime/abi.h"

#include <string.h>

static const char *const *unpack_names(Arena *arena, const CompiledTerm *term) {
    const char **names = arena_alloc(arena, term->name_count, sizeof *names);
    const char *name = term->names;
    for (size_t i = 0; names && i < term->name_count; i++, name += strlen(name) + 1)
        names[i] = name;
    return names;
}

static const CodeTable *unpack_tables(Arena *arena, const Program *program) {
    CodeTable *tables = arena_alloc(arena, program->term_count, sizeof *tables);
    for (size_t i = 0; tables && i < program->term_count; i++) {
        const CompiledTerm *term = &program->terms[i];
        bool shared = i && term->names == term[-1].names;
        tables[i] = (CodeTable){term->nodes, (uint32_t)term->size,
                                shared ? tables[i - 1].names : unpack_names(arena, term),
                                (uint32_t)term->name_count};
        if (!tables[i].names)
            return NULL;
    }
    return tables;
}

bool program_unpack(Program *program, Arena *arena) {
    program->tables = unpack_tables(arena, program);
    return program->tables;
}
