/* Makes code tables of a compiled program's packed terms. */
#include "runtime/program.h"

#include "frontend/unpack.h"

Program program_unpack(const CompiledProgram *compiled, Arena *arena) {
    UnpackedTerms terms =
        unpack_terms(compiled->packed, compiled->names, (size_t)compiled->names_size,
                     (size_t)compiled->term_count, arena);
    return (Program){compiled->level, compiled->has_counts, compiled->term_count,
                     terms.tables,    terms.lines,          compiled->terms,
                     compiled->rest,  compiled->rest_size};
}
