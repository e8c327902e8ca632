/* Spells the lowered form as C: a function for each label, and an array for each piece of data. */
#include "codegen/emit/c/emit_c.h"

#include "codegen/emit/c/runtime_text.h"
#include "frontend/table.h"
#include "runtime/abi.h"

#include <inttypes.h>

enum { LINE_ITEMS = 12, EXCERPT_SIZE = 64, LONGEST_NODE_LIST = 4096, BULKY_BYTES = 1 << 16 };

typedef struct {
    const Unit *unit;
    size_t part;
    FILE *out;
    const char *bulk; /* the path of a file for large arrays, or NULL */
    FILE *bulk_out;
    size_t bulk_size;
    int depth;
    uint32_t declared; /* temporaries are numbered as they are first set */
} Writer;

static const struct {
    const char *element;
    size_t fields; /* of a structure */
} array_types[] = {[TYPE_TEXT] = {"char", 0},
                   [TYPE_BYTES] = {"uint8_t", 0},
                   [TYPE_NATIVE] = {"uint8_t", 0},
                   [TYPE_NODES] = {"CodeNode", 0},
                   [TYPE_WORDS] = {"Word", 0},
                   [TYPE_DESCRIPTORS] = {"Descriptor", sizeof(Descriptor) / sizeof(Word)},
                   [TYPE_TERMS] = {"CompiledTerm", sizeof(CompiledTerm) / sizeof(Word)},
                   [TYPE_PROGRAM] = {"Program", sizeof(Program) / sizeof(Word)}};

static const Symbol *symbol_at(const Writer *writer, Word number) {
    return &writer->unit->symbols.items[number];
}

static SymbolName name_of(const Writer *writer, const Symbol *symbol) {
    return symbol_name(writer->unit, (size_t)(symbol - writer->unit->symbols.items));
}

static void write_variable(const Writer *writer, uint32_t index) {
    static const char *const registers[] = {[VARIABLE_HP] = "hp",
                                            [VARIABLE_SP] = "(Word)sp",
                                            [VARIABLE_SELF] = "self",
                                            [VARIABLE_M] = "m",
                                            [VARIABLE_E] = "e"};
    if (index < FIRST_TEMPORARY)
        fputs(registers[index], writer->out);
    else
        fprintf(writer->out, "t%u", index - FIRST_TEMPORARY);
}

/* A large number is a reference, or one of two masks. */
static void write_number(const Writer *writer, Word value) {
    if (value == ADDRESS_MASK || value == HEADER_MASK)
        fputs(value == ADDRESS_MASK ? "ADDRESS_MASK" : "HEADER_MASK", writer->out);
    else if ((int64_t)value < (int64_t)CHAIN_LINK)
        fprintf(writer->out, "%" PRId64, (int64_t)value);
    else if (value & ADDRESS_MASK)
        fprintf(writer->out, "%" PRIu64 " + %" PRIu64 " * CHAIN_LINK", value & ADDRESS_MASK,
                value >> CHAIN_SHIFT);
    else
        fprintf(writer->out, "%" PRIu64 " * CHAIN_LINK", value >> CHAIN_SHIFT);
}

static void write_operand(const Writer *writer, Operand operand) {
    if (operand.variable == VARIABLE_SYMBOL) {
        fputs(symbol_name(writer->unit, operand.number).text, writer->out);
    } else if (operand.variable == VARIABLE_NONE) {
        write_number(writer, operand.number);
    } else {
        write_variable(writer, operand.variable);
        bool negative = (int64_t)operand.number < 0;
        if (operand.number) {
            fputs(negative ? " - " : " + ", writer->out);
            write_number(writer, negative ? -operand.number : operand.number);
        }
    }
}

/* T is the target, and A and B are the operands. H is A as an address, P is A in parentheses if it
 * needs them, and S is B as a shift. R and ) enclose a test, which may be rare. */
static void write_placeholder(const Writer *writer, char letter, const Instruction *instruction) {
    static const char *const registers[] = {[AT_LIMIT] = "AT_LIMIT", [AT_FLOOR] = "AT_FLOOR"};
    Operand a = instruction->a;
    Word shift = instruction->b.number;
    bool bracketed = letter == 'P' && a.variable && a.number;
    fputs(bracketed ? "(" : "", writer->out);
    if (letter == 'T')
        write_variable(writer, instruction->target);
    else if (letter == 'R' || letter == ')')
        fputs(instruction->detail != RARE ? "" : letter == 'R' ? "RARELY(" : ")", writer->out);
    else if (letter == 'S' && (shift == CHAIN_SHIFT || shift == HEADER_SHIFT))
        fputs(shift == CHAIN_SHIFT ? "CHAIN_SHIFT" : "HEADER_SHIFT", writer->out);
    else if (letter == 'H' && !a.variable && a.number <= AT_FLOOR)
        fputs(registers[a.number], writer->out);
    else
        write_operand(writer, letter == 'B' || letter == 'S' ? instruction->b : a);
    fputs(bracketed ? ")" : "", writer->out);
}

static void write_pattern(const Writer *writer, const char *pattern,
                          const Instruction *instruction) {
    for (; *pattern; pattern++)
        if (*pattern == '$')
            write_placeholder(writer, *++pattern, instruction);
        else
            fputc(*pattern, writer->out);
}

static void write_call(const Writer *writer, const Instruction *call) {
    const Symbol *function = symbol_at(writer, call->detail);
    if (function->has_result)
        write_pattern(writer, "$T = ", call);
    fprintf(writer->out, "%s(heap", function->role);
    if (function->parameters > 2)
        write_pattern(writer, ", $A, $B", call - 1);
    write_pattern(writer, function->parameters > 1 ? ", $A, $B);" : ", $A);", call);
}

static void write_position(const Writer *writer, const CodeTable *table, const Instruction *at) {
    static const char *const transitions[] = {[CODE_VARIABLE] = "e or c3",
                                              [CODE_ABSTRACTION] = "m or c2",
                                              [CODE_APPLICATION] = "c1",
                                              [CODE_CONSTANT] = "c3"};
    char excerpt[EXCERPT_SIZE];
    table_excerpt(table, at->detail, excerpt, sizeof excerpt);
    if (at->op == OP_NOTE)
        fprintf(writer->out, "/* %u: %s */", at->detail, excerpt);
    else
        fprintf(writer->out, "goto p%u;\np%u: /* %s: %s */", at->detail, at->detail,
                transitions[code_kind(table, at->detail)], excerpt);
}

static void write_instruction(Writer *writer, const Symbol *label, const Instruction *instruction) {
    static const char *const patterns[] = {[OP_SET] = "$T = $A;",
                                           [OP_ADD] = "$T = $A + $B;",
                                           [OP_SUBTRACT] = "$T = $A - ($B);",
                                           [OP_AND] = "$T = $P & $B;",
                                           [OP_OR] = "$T = $A | $B;",
                                           [OP_SHIFT] = "$T = $P >> $S;",
                                           [OP_RAISE] = "$T = $P << $S;",
                                           [OP_LOAD] = "$T = heap[$H];",
                                           [OP_STORE] = "heap[$H] = $B;",
                                           [OP_PEEK] = "$T = sp[$A];",
                                           [OP_POKE] = "sp[$A] = $B;",
                                           [OP_MOVE] = "sp += $A;",
                                           [OP_IF_EQUAL] = "if ($R$A == $B$)) {",
                                           [OP_IF_UNEQUAL] = "if ($R$A != $B$)) {",
                                           [OP_IF_AT_MOST] = "if ($R$A <= $B$)) {",
                                           [OP_IF_ABOVE] = "if ($R$A > $B$)) {",
                                           [OP_ELSE] = "} else {",
                                           [OP_END] = "}",
                                           [OP_LOOP] = "again:;",
                                           [OP_REPEAT] = "goto again;",
                                           [OP_JUMP] = "GO($A);",
                                           [OP_DISPATCH] = "GO(LABEL_OF($A));"};
    Op op = instruction->op;
    if (op == OP_ARGUMENTS)
        return;
    writer->depth -= op == OP_ELSE || op == OP_END;
    fprintf(writer->out, "%*s", 4 * writer->depth, "");
    if (instruction->target >= writer->declared) {
        fputs("Word ", writer->out);
        writer->declared = instruction->target + 1;
    }
    if (op == OP_CALL)
        write_call(writer, instruction);
    else if (op == OP_POSITION || op == OP_NOTE)
        write_position(writer, label->table, instruction);
    else
        write_pattern(writer, patterns[op], instruction);
    fputc('\n', writer->out);
    writer->depth += op >= OP_IF_EQUAL && op <= OP_ELSE;
}

static void write_head(const Writer *writer, const Symbol *symbol, bool defines) {
    bool exported = symbol->type == TYPE_PROGRAM;
    const char *linkage = exported                     ? ""
                          : writer->part == UNIT_WHOLE ? "static "
                          : defines                    ? "HIDDEN "
                                                       : "HIDDEN extern ";
    if (symbol->type == TYPE_LABEL)
        fprintf(writer->out, "%sGENERATED LABEL(%s)", linkage, name_of(writer, symbol).text);
    else if (symbol->type == TYPE_STEP)
        fprintf(writer->out, "%svoid %s(Word *heap)", linkage, name_of(writer, symbol).text);
    else
        fprintf(writer->out, "%sconst %s %s[]", linkage, array_types[symbol->type].element,
                name_of(writer, symbol).text);
}

static void declare_symbol(const Writer *writer, Word number) {
    write_head(writer, symbol_at(writer, number), false);
    fputs(";\n", writer->out);
}

/* A part declares only what it uses, or the parts together would be quadratic. */
static void declare_operand(const Writer *writer, Operand operand) {
    if (writer->part != UNIT_WHOLE && operand.variable == VARIABLE_SYMBOL &&
        operand.number >= RUNTIME_SYMBOLS)
        declare_symbol(writer, operand.number);
}

static void write_label(Writer *writer, const Symbol *label) {
    for (size_t i = 0; i < label->count; i++) {
        declare_operand(writer, label->instructions[i].a);
        declare_operand(writer, label->instructions[i].b);
    }
    write_head(writer, label, true);
    fputs(" {\n", writer->out);
    writer->declared = FIRST_TEMPORARY;
    writer->depth = 1;
    for (size_t i = 0; i < label->count; i++)
        write_instruction(writer, label, &label->instructions[i]);
    fputs("}\n\n", writer->out);
}

/* Everything but letters and digits is escaped, so that no name can be taken for C. */
static void write_string(const Writer *writer, const uint8_t *bytes, size_t count) {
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
static void write_nodes(const Writer *writer, const CodeNode *nodes, size_t count) {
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

static void write_fields(const Writer *writer, const Symbol *array) {
    size_t fields = array_types[array->type].fields, row = fields ? fields : LINE_ITEMS;
    fputc('{', writer->out);
    for (size_t i = 0; i < array->count; i++) {
        fputs(i % row ? " " : fields ? "\n    {" : "\n    ", writer->out);
        bool nested = array->type == TYPE_TERMS; /* its second member is the Image */
        fputs(nested && i % row == 1 ? "{" : "", writer->out);
        write_operand(writer, array->fields[i]);
        fputs(fields && i % row == row - 1 ? (nested ? "}}," : "},") : ",", writer->out);
    }
    fputs("\n}", writer->out);
}

/* The assembler copies megabytes from a file at once, where a compiler would parse for long. The
 * path is escaped for the assembler, and that for C. */
static bool write_in_bulk(Writer *writer, const Symbol *array) {
    size_t size = symbol_bytes(array);
    bool runs = array->type == TYPE_NATIVE;
    if (!writer->bulk || array->fields || (size < BULKY_BYTES && !runs))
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

static void write_array(Writer *writer, const Symbol *array) {
    if (write_in_bulk(writer, array))
        return;
    for (size_t i = 0; array->fields && i < array->count; i++)
        declare_operand(writer, array->fields[i]);
    write_head(writer, array, true);
    fputs(" = ", writer->out);
    if (array->fields)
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

static void write_part(Writer writer) {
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
        if (part_defines(unit, part, i) && is_code(symbol))
            write_label(&writer, symbol);
        else if (part_defines(unit, part, i))
            write_array(&writer, symbol);
    }
}

/* The headers are written into the file itself, where what they offer counts as unused. */
static const char pragmas[] = "#pragma GCC diagnostic ignored \"-Wunused-function\"\n\n";

void emit_c_part(const Unit *unit, size_t part, FILE *out, const char *bulk, FILE *bulk_out) {
    fputs(pragmas, out);
    fputs(runtime_abi_text, out);
    write_part((Writer){unit, part, out, .bulk = bulk, .bulk_out = bulk_out});
}

void emit_c_whole(const Unit *unit, FILE *out) {
    fputs("/* Made by lamc " LAMC_VERSION
          ". The runtime comes first; search for \"The program.\" */\n",
          out);
    fputs(pragmas, out);
    fputs(runtime_source_text, out);
    write_part((Writer){unit, UNIT_WHOLE, .out = out});
}
