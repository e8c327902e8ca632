/* Writes the lowered form as C: a function for each label, and an array for each piece of data. */
#include "codegen/emit/c/emit_c.h"

#include "codegen/emit/c/runtime_text.h"
#include "codegen/emit/statements.h"

enum { LINE_ITEMS = 12, LONGEST_NODE_LIST = 4096, BULKY_BYTES = 1 << 16 };

typedef struct {
    const Unit *unit;
    size_t part;
    FILE *out;
    const char *bulk; /* the path of a file for large arrays, or NULL */
    FILE *bulk_out;
    size_t bulk_size;
} CWriter;

static const struct {
    const char *element;
    size_t fields; /* of a structure */
} array_types[] = {[TYPE_TEXT] = {"char", 0},
                   [TYPE_BYTES] = {"uint8_t", 0},
                   [TYPE_NATIVE] = {"uint8_t", 0},
                   [TYPE_NODES] = {"uint32_t", 0},
                   [TYPE_WORDS] = {"Word", 0},
                   [TYPE_DESCRIPTORS] = {"Descriptor", sizeof(Descriptor) / sizeof(Word)},
                   [TYPE_TERMS] = {"CompiledTerm", sizeof(CompiledTerm) / sizeof(Word)},
                   [TYPE_PROGRAM] = {"CompiledProgram", sizeof(CompiledProgram) / sizeof(Word)}};

static SymbolName name_of(const CWriter *writer, const Symbol *symbol) {
    return unit_symbol_name(writer->unit, (size_t)(symbol - writer->unit->symbols.items));
}

static void write_head(const CWriter *writer, const Symbol *symbol, bool defines) {
    bool exported = symbol->type == TYPE_PROGRAM;
    const char *linkage = exported                     ? ""
                          : writer->part == UNIT_WHOLE ? "static "
                          : defines                    ? "HIDDEN "
                                                       : "HIDDEN extern ";
    if (symbol->type == TYPE_LABEL)
        fprintf(writer->out, "%sNOINLINE LABEL(%s)", linkage, name_of(writer, symbol).text);
    else if (symbol->type == TYPE_STEP)
        fprintf(writer->out, "%svoid %s(Word *heap)", linkage, name_of(writer, symbol).text);
    else
        fprintf(writer->out, "%sconst %s %s[]", linkage, array_types[symbol->type].element,
                name_of(writer, symbol).text);
}

static void declare_symbol(const CWriter *writer, Word number) {
    write_head(writer, &writer->unit->symbols.items[number], false);
    fputs(";\n", writer->out);
}

/* A part declares only what it uses, or the parts together would be quadratic. */
static void declare_operand(const CWriter *writer, Operand operand) {
    if (writer->part != UNIT_WHOLE && operand.variable == VARIABLE_SYMBOL &&
        operand.number >= RUNTIME_SYMBOLS)
        declare_symbol(writer, operand.number);
}

static void write_label(CWriter *writer, const Symbol *label) {
    for (size_t i = 0; i < label->count; i++) {
        declare_operand(writer, label->instructions[i].a);
        declare_operand(writer, label->instructions[i].b);
    }
    write_head(writer, label, true);
    fputs(" {\n", writer->out);
    statements_write(&(TextWriter){.unit = writer->unit, .out = writer->out}, label);
    fputs("}\n\n", writer->out);
}

/* Everything but letters and digits is escaped, so that no name can be taken for C. */
static void write_string(const CWriter *writer, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        int c = bytes[i];
        if (i % 32 == 0)
            fputs(i ? "\"\n    \"" : "\n    \"", writer->out);
        if ((c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z'))
            fputc(c, writer->out);
        else
            fprintf(writer->out, "\\%03o", (unsigned)c);
    }
    fputc('"', writer->out);
}

/* A compiler takes far less time and memory for a string than for a list of millions. */
static void write_nodes(const CWriter *writer, const CodeNode *nodes, size_t count) {
    bool as_string = count > LONGEST_NODE_LIST;
    fputs(as_string ? "U\"" : "{", writer->out);
    for (size_t i = 0; i < count; i++) {
        if (as_string && i % 256 == 255)
            fputs("\"\n    U\"", writer->out);
        else if (!as_string)
            fputs(i % LINE_ITEMS ? " " : "\n    ", writer->out);
        fprintf(writer->out, as_string ? "\\x%x" : "%u,", nodes[i]);
    }
    fputs(as_string ? "\"" : "\n}", writer->out);
}

static void write_fields(const CWriter *writer, const Symbol *array) {
    size_t fields = array_types[array->type].fields, row = fields ? fields : LINE_ITEMS;
    fputc('{', writer->out);
    for (size_t i = 0; i < array->count; i++) {
        fputs(i % row ? " " : fields ? "\n    {" : "\n    ", writer->out);
        bool nested = array->type == TYPE_TERMS; /* its second member is the Image */
        fputs(nested && i % row == 1 ? "{" : "", writer->out);
        statements_write_operand(&(TextWriter){.unit = writer->unit, .out = writer->out},
                                 array->fields ? array->fields[i]
                                               : number(((const Word *)array->bytes)[i]));
        fputs(fields && i % row == row - 1 ? (nested ? "}}," : "},") : ",", writer->out);
    }
    fputs("\n}", writer->out);
}

/* Writes a large array to the bulk file, which the assembler copies at once where a compiler would
 * parse for long. Machine code and its descriptors always go there. The file's path is escaped for
 * the assembler, and that for C. */
static bool write_in_bulk(CWriter *writer, const Symbol *array) {
    size_t size = unit_array_size(array);
    bool runs = array->type == TYPE_NATIVE;
    if (!writer->bulk || array->fields ||
        (size < BULKY_BYTES && !runs && array->type != TYPE_DESCRIPTORS))
        return false;
    const SymbolName name = name_of(writer, array);
    fprintf(writer->out,
            "__asm__(\".pushsection %s; .balign 64; .globl %s; .hidden %s; %s: .incbin \\\"",
            runs ? ".text" : ".rodata", name.text, name.text, name.text);
    for (const char *c = writer->bulk; *c; c++)
        fprintf(writer->out, "\\\\%03o", (unsigned char)*c);
    fprintf(writer->out, "\\\", %zu, %zu; .popsection\");\n\n", writer->bulk_size, size);
    writer->bulk_size += fwrite(array->bytes, 1, size, writer->bulk_out);
    return true;
}

static void write_array(CWriter *writer, const Symbol *array) {
    if (write_in_bulk(writer, array))
        return;
    for (size_t i = 0; array->fields && i < array->count; i++)
        declare_operand(writer, array->fields[i]);
    write_head(writer, array, true);
    fputs(" = ", writer->out);
    if (array->fields || array->type == TYPE_WORDS)
        write_fields(writer, array);
    else if (array->type == TYPE_NODES)
        write_nodes(writer, array->bytes, array->count);
    else
        write_string(writer, array->bytes, array->count);
    fputs(";\n\n", writer->out);
    if (array->type == TYPE_PROGRAM)
        fputs("int main(int argc, char **argv) {\n"
              "    return program_main(" PROGRAM_SYMBOL ", argc, argv);\n"
              "}\n",
              writer->out);
}

static void write_part(CWriter writer) {
    const Unit *unit = writer.unit;
    size_t part = writer.part;
    FILE *out = writer.out;
    fputs("\n/* The program. */\n\n", out);
    for (size_t i = RUNTIME_SYMBOLS; part == UNIT_WHOLE && i < unit->symbols.count; i++)
        if (is_code(&unit->symbols.items[i]))
            declare_symbol(&writer, i);
    fputc('\n', out);
    for (size_t i = 0; i < unit->symbols.count; i++) {
        const Symbol *symbol = &unit->symbols.items[i];
        if (unit_part_defines(unit, part, i) && is_code(symbol))
            write_label(&writer, symbol);
        else if (unit_part_defines(unit, part, i))
            write_array(&writer, symbol);
    }
}

/* The headers are written into the file itself, where what they offer counts as unused. */
static const char pragmas[] = "#pragma GCC diagnostic ignored \"-Wunused-function\"\n\n";

void emit_c_part(const Unit *unit, size_t part, FILE *out, const char *bulk, FILE *bulk_out) {
    fputs(pragmas, out);
    fputs(runtime_abi_text, out);
    write_part((CWriter){unit, part, out, .bulk = bulk, .bulk_out = bulk_out});
}

void emit_c_whole(const Unit *unit, FILE *out) {
    fputs("/* Made by lamc " LAMC_VERSION
          ". The runtime comes first; search for \"The program.\" */\n",
          out);
    fputs(pragmas, out);
    fputs(runtime_source_text, out);
    write_part((CWriter){unit, UNIT_WHOLE, .out = out});
}
