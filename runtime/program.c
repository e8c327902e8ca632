/* Makes code tables of a compiled program's packed terms. */
#include "runtime/program.h"

#include "frontend/packed_terms.h"

Program program_unpack(const CompiledProgram *compiled, Arena *arena) {
    UnpackedTerms terms =
        packed_terms_unpack(compiled->packed, compiled->names, (size_t)compiled->names_size,
                            (size_t)compiled->term_count, arena);
    return (Program){compiled->level, compiled->has_counts, compiled->term_count,
                     terms.tables,    terms.lines,          compiled->terms,
                     compiled->rest,  compiled->rest_size};
}
