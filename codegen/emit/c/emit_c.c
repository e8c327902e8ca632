/* Writes the lowered form as C: a function for each label, and an array for each piece of data. */
#include "codegen/emit/c/emit_c.h"

#include "codegen/emit/c/runtime_text.h"
#include "codegen/emit/statements.h"
#include "frontend/table.h"

typedef struct {
    const Unit *unit;
    size_t part;
    bool is_alone;  /* the part is the whole program, so nothing else has to see its symbols */
    BulkFile *bulk; /* may be NULL */
    FILE *out;
} CWriter;

static void write_head(const CWriter *writer, size_t number, bool defines) {
    const Symbol *symbol = &writer->unit->symbols.items[number];
    const SymbolName name = unit_symbol_name(writer->unit, number);
    const char *linkage = symbol->type == TYPE_PROGRAM ? ""
                          : writer->is_alone           ? "static "
                          : defines                    ? "HIDDEN "
                                                       : "HIDDEN extern ";
    if (is_code(symbol))
        fprintf(writer->out, "%sNOINLINE %s(%s)", linkage,
                symbol->type == TYPE_LABEL ? "LABEL" : "STEP", name.text);
    else
        fprintf(writer->out, "%sconst %s %s[]", linkage, c_data_element(symbol), name.text);
}

/* A symbol is declared just before each of its users, unless it has been defined above. So the term
 * comes early in the file, and a part declares only what it uses. */
static void declare_operand(const CWriter *writer, size_t user, Operand operand) {
    if (operand.variable != VARIABLE_SYMBOL || operand.number < RUNTIME_SYMBOLS ||
        (operand.number <= user && unit_part_defines(writer->unit, writer->part, operand.number)))
        return;
    write_head(writer, operand.number, false);
    fputs(";\n", writer->out);
}

static void write_label(const CWriter *writer, size_t number) {
    const Symbol *label = &writer->unit->symbols.items[number];
    for (size_t i = 0; i < label->count; i++) {
        declare_operand(writer, number, label->instructions[i].a);
        declare_operand(writer, number, label->instructions[i].b);
    }
    write_head(writer, number, true);
    fprintf(writer->out, label->type == TYPE_LABEL ? " { /* %s */\n" : " {\n", label->role);
    statements_write(writer->unit, label, writer->out);
    fputs("}\n\n", writer->out);
}

static void write_array(const CWriter *writer, size_t number) {
    const Symbol *array = &writer->unit->symbols.items[number];
    if (writer->bulk && c_data_write_in_bulk(array, unit_symbol_name(writer->unit, number).text,
                                             writer->bulk, writer->out)) {
        write_head(writer, number, false);
    } else {
        for (size_t i = 0; array->fields && i < array->count; i++)
            declare_operand(writer, number, array->fields[i]);
        write_head(writer, number, true);
        fputs(" =", writer->out);
        c_data_write(writer->unit, array, writer->out);
    }
    fputs(";\n\n", writer->out);
    if (array->type == TYPE_PROGRAM)
        fprintf(writer->out,
                "int main(int argc, char **argv) {\n    return %s(" PROGRAM_SYMBOL
                ", argc, argv);\n}\n\n",
                writer->unit->small_runtime ? "lamc_small_main" : "lamc_main");
}

static void write_program(const CWriter *writer) {
    fputs("/* ======== The program ======== */\n\n", writer->out);
    for (size_t i = 0; i < writer->unit->symbols.count; i++)
        if (unit_part_defines(writer->unit, writer->part, i))
            (is_code(&writer->unit->symbols.items[i]) ? write_label : write_array)(writer, i);
}

/* The headers are written into the file itself, where what they offer counts as unused. */
static void write_abi(bool needs_gnu, FILE *out) {
    fputs(needs_gnu ? "#ifndef _GNU_SOURCE\n#define _GNU_SOURCE\n#endif\n" : "", out);
    fputs("#pragma GCC diagnostic ignored \"-Wunused-function\"\n"
          "#pragma GCC diagnostic ignored \"-Woverlength-strings\"\n\n",
          out);
    fputs(runtime_abi_text, out);
}

void emit_c_part(const Unit *unit, size_t part, BulkFile *bulk, FILE *out) {
    write_abi(false, out);
    write_program(&(CWriter){unit, part, part == UNIT_WHOLE && !bulk, bulk, out});
}

static void write_runtime(const Unit *unit, FILE *out) {
    bool is_fused = unit->options.level > 0;
    if (unit->small_runtime)
        fprintf(out, "#define LAMC_MODE(level) (&%s_mode)\n\n", is_fused ? "fused" : "stepwise");
    fputs(!unit->small_runtime ? runtime_full_text
          : is_fused           ? runtime_small_fused_text
                               : runtime_small_stepwise_text,
          out);
}

void emit_c_runtime(const Unit *unit, FILE *out) {
    write_abi(!unit->small_runtime, out);
    write_runtime(unit, out);
}

static void write_opening(const Unit *unit, const CodeTable *table, size_t term_count, FILE *out) {
    char excerpt[88];
    table_excerpt(table, 0, excerpt, sizeof excerpt);
    fprintf(out, "/* A program that prints the normal form of this lambda term:\n *\n *     %s\n",
            excerpt);
    if (term_count > 1)
        fprintf(out, " *     and of %zu more\n", term_count - 1);
    fprintf(
        out,
        " *\n"
        " * lamc " LAMC_VERSION " made it at -O%d%s, with --runtime %s.\n"
        " * It is the Strong MAM of Accattoli, Barenbaum and Mazza (A Strong Distillery, 2015), "
        "whose\n"
        " * transitions are m, e and c1 to c6. It needs only the %s library:\n"
        " *\n"
        " *     cc -O2 program.c -o program && ./program --stats\n"
        " *\n"
        " * Clang makes it fastest. The file has three parts: what the code knows of the runtime\n"
        " * (runtime/abi.h); the term's labels and tables (\"The program\"); and the runtime. A "
        "label is\n"
        " * named atP_N, where P is the position of its code in `lamc --emit table`.\n"
        " */\n",
        unit->options.level, unit->options.counts ? "" : " without counts",
        unit->small_runtime ? "small" : "full", unit->small_runtime ? "ISO C11" : "POSIX C");
}

void emit_c_whole(const Unit *unit, const CodeTable *tables, size_t term_count, FILE *out) {
    write_opening(unit, tables, term_count, out);
    write_abi(!unit->small_runtime, out);
    write_program(&(CWriter){unit, UNIT_WHOLE, true, NULL, out});
    write_runtime(unit, out);
}
