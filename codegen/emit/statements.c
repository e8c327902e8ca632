/* Each instruction has a pattern, in which $ and a letter stand for a part of it. */
#include "codegen/emit/statements.h"

#include "frontend/table.h"

#include <inttypes.h>

enum { EXCERPT_SIZE = 64 };

static const char *const test_reasons[] = {
    [TEST_HEAP_FULL] = "the heap is full",
    [TEST_TOO_FEW_ARGUMENTS] = "too few arguments",
    [TEST_GUARD] = "a guard fails",
    [TEST_ENOUGH_ARGUMENTS] = "enough arguments",
    [TEST_MEMOIZES] = "this code memoizes: push an update frame",
    [TEST_EVALUATED] = "memoized: add the cost, and take the value",
    [TEST_CASE] = "case: the head is this constructor",
    [TEST_REPETITION] = "repetition: the head is an open variable"};

static void write_variable(const TextWriter *writer, uint32_t index) {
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
static void write_number(const TextWriter *writer, Word value) {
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

void statements_write_operand(const TextWriter *writer, Operand operand) {
    if (operand.variable == VARIABLE_SYMBOL) {
        fputs(unit_symbol_name(writer->unit, operand.number).text, writer->out);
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
static void write_placeholder(const TextWriter *writer, char letter,
                              const Instruction *instruction) {
    static const char *const registers[] = {[AT_LIMIT] = "AT_LIMIT", [AT_FLOOR] = "AT_FLOOR"};
    Operand a = instruction->a;
    Word shift = instruction->b.number;
    bool bracketed = letter == 'P' && a.variable && a.number;
    fputs(bracketed ? "(" : "", writer->out);
    if (letter == 'T')
        write_variable(writer, instruction->target);
    else if (letter == 'R' || letter == ')')
        fputs(!is_rare(instruction) ? "" : letter == 'R' ? "RARELY(" : ")", writer->out);
    else if (letter == 'S' && (shift == CHAIN_SHIFT || shift == HEADER_SHIFT))
        fputs(shift == CHAIN_SHIFT ? "CHAIN_SHIFT" : "HEADER_SHIFT", writer->out);
    else if (letter == 'H' && !a.variable && a.number <= AT_FLOOR)
        fputs(registers[a.number], writer->out);
    else
        statements_write_operand(writer, letter == 'B' || letter == 'S' ? instruction->b : a);
    fputs(bracketed ? ")" : "", writer->out);
}

static void write_pattern(const TextWriter *writer, const char *pattern,
                          const Instruction *instruction) {
    for (; *pattern; pattern++)
        if (*pattern == '$')
            write_placeholder(writer, *++pattern, instruction);
        else
            fputc(*pattern, writer->out);
}

static void write_call(const TextWriter *writer, const Instruction *call) {
    const Symbol *function = &writer->unit->symbols.items[call->detail];
    if (function->has_result)
        write_pattern(writer, "$T = ", call);
    fprintf(writer->out, "%s(heap", function->role);
    if (function->parameters > 2)
        write_pattern(writer, ", $A, $B", call - 1);
    write_pattern(writer, function->parameters > 1 ? ", $A, $B);" : ", $A);", call);
}

static void write_position(const TextWriter *writer, const CodeTable *table,
                           const Instruction *at) {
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

static void write_instruction(TextWriter *writer, const Symbol *label,
                              const Instruction *instruction) {
    static const char *const patterns[] = {[OP_SET] = "$T = $A;",
                                           [OP_ADD] = "$T = $A + $B;",
                                           [OP_SUBTRACT] = "$T = $A - ($B);",
                                           [OP_AND] = "$T = $P & $B;",
                                           [OP_OR] = "$T = $A | $B;",
                                           [OP_SHIFT_RIGHT] = "$T = $P >> $S;",
                                           [OP_SHIFT_LEFT] = "$T = $P << $S;",
                                           [OP_LOAD] = "$T = heap[$H];",
                                           [OP_STORE] = "heap[$H] = $B;",
                                           [OP_STACK_LOAD] = "$T = sp[$A];",
                                           [OP_STACK_STORE] = "sp[$A] = $B;",
                                           [OP_ADJUST_SP] = "sp += $A;",
                                           [OP_IF_EQUAL] = "if ($R$A == $B$)) {",
                                           [OP_IF_UNEQUAL] = "if ($R$A != $B$)) {",
                                           [OP_IF_AT_MOST] = "if ($R$A <= $B$)) {",
                                           [OP_IF_ABOVE] = "if ($R$A > $B$)) {",
                                           [OP_ELSE] = "} else {",
                                           [OP_END] = "}",
                                           [OP_LOOP] = "again:;",
                                           [OP_CONTINUE] = "goto again;",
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
    if (is_test(op))
        fprintf(writer->out, " /* %s */", test_reasons[instruction->detail]);
    fputc('\n', writer->out);
    writer->depth += is_test(op) || op == OP_ELSE;
}

void statements_write(TextWriter *writer, const Symbol *label) {
    writer->declared = FIRST_TEMPORARY;
    writer->depth = 1;
    for (size_t i = 0; i < label->count; i++)
        write_instruction(writer, label, &label->instructions[i]);
}
