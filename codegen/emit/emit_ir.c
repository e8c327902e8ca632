/* Lists the labels, and after those of each term the addresses of their infos. */
#include "codegen/emit/emit_ir.h"

#include "codegen/emit/statements.h"

#include <inttypes.h>

static void list_infos(const Unit *unit, const Symbol *array, FILE *out) {
    enum { WORDS = sizeof(Descriptor) / sizeof(Word) };
    for (const Operand *info = array->fields; info < array->fields + array->count; info += WORDS)
        fprintf(out, "info %" PRIu64 ": %s, arity %" PRIu64 ", references %" PRIu64 "\n",
                FIELD(info, Descriptor, address).number,
                unit_symbol_name(unit, (size_t)FIELD(info, Descriptor, label).number).text,
                FIELD(info, Descriptor, arity).number, FIELD(info, Descriptor, references).number);
    fputc('\n', out);
}

void emit_ir(const Unit *unit, FILE *out) {
    if (!FIELD(ARRAY_LAST(unit->symbols).fields, CompiledProgram, terms).variable)
        fputs("No labels: a program this large stays as tables, and is lowered as it runs.\n", out);
    for (size_t i = RUNTIME_SYMBOLS; i < unit->symbols.count; i++) {
        const Symbol *symbol = &unit->symbols.items[i];
        if (symbol->type == TYPE_DESCRIPTORS && unit->options.level)
            list_infos(unit, symbol, out);
        if (!is_code(symbol))
            continue;
        fprintf(out, "%s %s:\n", symbol->role, unit_symbol_name(unit, i).text);
        statements_write(unit, symbol, out);
        fputc('\n', out);
    }
}
