/* A whole program in the lowered form, which the C and LLVM emitters spell. */
#ifndef LAMC_CODEGEN_PROGRAM_UNIT_H
#define LAMC_CODEGEN_PROGRAM_UNIT_H

#include "codegen/lower/unit.h"
#include "frontend/packed_terms.h"
#include "frontend/read.h"

/* Its last symbol is the Program. */
typedef struct {
    Unit unit;
    PackedTerms packed;
    size_t parts;         /* pieces that compile side by side and link together; at least 1 */
    int effort;           /* the optimization level, 0 to 2, that the back end has time for */
    uint64_t nodes;       /* of all the terms */
    uint64_t table_nodes; /* those that stay as tables, for the runtime to lower */
} ProgramUnit;

/* It refers to the terms, which must outlive it. Only an executable may hold machine code from the
 * runtime's emitter. NULL when memory runs out. */
ProgramUnit *program_lower(const Terms *terms, const LowerOptions *options, bool executable);
void program_unit_free(ProgramUnit *program);

/* In place of a part's number: all the parts as one. */
#define UNIT_WHOLE ((size_t)-1)

static inline bool part_defines(const Unit *unit, size_t part, size_t symbol) {
    return symbol >= RUNTIME_SYMBOLS &&
           (part == UNIT_WHOLE || unit->symbols.items[symbol].part == part);
}

/* Of an array that has no fields. */
static inline size_t symbol_bytes(const Symbol *array) {
    return array->type == TYPE_NODES ? array->count * sizeof(CodeNode)
                                     : array->count + (array->type == TYPE_TEXT);
}

/* The name of the Program, the one symbol beside main that an object exports. */
#define PROGRAM_SYMBOL "lamc_program"

typedef struct {
    char text[48];
} SymbolName;

SymbolName symbol_name(const Unit *unit, size_t symbol);

#endif
