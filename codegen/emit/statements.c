/* Each instruction has a pattern, in which $ and a letter stand for a part of it. An assignment
 * that is a subexpression gets no line: its pattern is written where the next instruction uses it.
 */
#include "codegen/emit/statements.h"

#include "frontend/table.h"

#include <inttypes.h>

enum { EXCERPT_SIZE = 56, REMARK_COLUMN = 48 };

/* A and B are the operands. With a and b, one that is a shift or a mask is put in parentheses, and
 * with P and Q a sum is too. S is B as the width of a shift, and H is B as a shape. */
static const char *const patterns[] = {[OP_SET] = "$A",
                                       [OP_ADD] = "$a + $b",
                                       [OP_SUBTRACT] = "$a - $Q",
                                       [OP_AND] = "$P & $Q",
                                       [OP_OR] = "$P | $Q",
                                       [OP_SHIFT_RIGHT] = "$P >> $S",
                                       [OP_SHIFT_LEFT] = "$P << $S",
                                       [OP_LOAD] = "heap[$A]",
                                       [OP_STORE] = "heap[$A] = $B;",
                                       [OP_STACK_LOAD] = "sp[$A]",
                                       [OP_STACK_STORE] = "sp[$A] = $B;",
                                       [OP_ADJUST_SP] = "sp += $A;",
                                       [OP_IF_EQUAL] = "$a == $H",
                                       [OP_IF_UNEQUAL] = "$a != $b",
                                       [OP_IF_AT_MOST] = "$a <= $b",
                                       [OP_IF_ABOVE] = "$a > $b",
                                       [OP_ELSE] = "} else {",
                                       [OP_END] = "}",
                                       [OP_LOOP] = "again:;",
                                       [OP_CONTINUE] = "goto again;",
                                       [OP_JUMP] = "GO($A);",
                                       [OP_DISPATCH] = "GO(LABEL_OF($A));"};

static const char *const test_reasons[] = {
    [TEST_HEAP_FULL] = "the heap is full",
    [TEST_TOO_FEW_ARGUMENTS] = "too few arguments: c2, or a thunk's value",
    [TEST_GUARD] = "a guard fails",
    [TEST_ENOUGH_ARGUMENTS] = "enough arguments",
    [TEST_MEMOIZES] = "this code memoizes: push an update frame",
    [TEST_EVALUATED] = "memoized: add the cost, and take the value",
    [TEST_CASE] = "case: the head is this constructor",
    [TEST_REPETITION] = "repetition: the head is an open variable",
    [TEST_LAST_ARGUMENT] = "c6: it is the frame's last argument"};

/* The words before the subject, and the subject if there is none. */
static const char *const remarks[][2] = {[REMARK_CHAIN] = {"e, for each link of the chain", ""},
                                         [REMARK_COST] = {"the steps of this path", ""},
                                         [REMARK_TAKE] = {"m: takes ", ""},
                                         [REMARK_CAPTURED] = {"from the renaming: ", ""},
                                         [REMARK_NEW_ENTRY] = {"a new entry for ", ""},
                                         [REMARK_FIELD] = {"  which holds ", "a reference"},
                                         [REMARK_PUSH] = {"c1: pushes ", "a field"},
                                         [REMARK_ENTER] = {"e: jumps to ", "the head"}};

typedef struct {
    FILE *out;
    const Unit *unit;
    const Symbol *label;
    int column;
} LineWriter;

typedef enum { BARE, GROUP_SHIFTS, GROUP_SUMS } Grouping;

static void put(LineWriter *line, const char *text) {
    line->column += fprintf(line->out, "%s", text);
}

static void put_variable(LineWriter *line, uint32_t index) {
    static const char *const registers[] = {[VARIABLE_HP] = "hp",
                                            [VARIABLE_SP] = "(Word)sp",
                                            [VARIABLE_SELF] = "self",
                                            [VARIABLE_M] = "m",
                                            [VARIABLE_E] = "e"};
    if (index < FIRST_TEMPORARY)
        put(line, registers[index]);
    else
        line->column += fprintf(line->out, "t%u", index - FIRST_TEMPORARY);
}

/* A large number is a reference, or one of two masks. */
static void put_number(LineWriter *line, Word value) {
    Word address = value & ADDRESS_MASK, links = value >> CHAIN_SHIFT;
    if (value == ADDRESS_MASK || value == HEADER_MASK) {
        put(line, value == ADDRESS_MASK ? "ADDRESS_MASK" : "HEADER_MASK");
    } else if ((int64_t)value < (int64_t)CHAIN_LINK) {
        line->column += fprintf(line->out, "%" PRId64, (int64_t)value);
    } else {
        line->column += address ? fprintf(line->out, "%" PRIu64 " + ", address) : 0;
        line->column += links > 1 ? fprintf(line->out, "%" PRIu64 " * ", links) : 0;
        put(line, "CHAIN_LINK");
    }
}

static void put_shape(LineWriter *line, Word shape) {
    if (shape < FIRST_CONSTRUCTOR_SHAPE)
        put(line, shape == SHAPE_OPEN ? "SHAPE_OPEN" : "SHAPE_EVALUATED");
    else
        line->column += fprintf(line->out, "SHAPE(%u, %u, %u)", (unsigned)(shape >> 16),
                                (uint8_t)(shape >> 8), (uint8_t)shape);
}

/* The recursion is through the few subexpressions in a row. */
/* NOLINTBEGIN(misc-no-recursion) */

static void put_expression(LineWriter *line, const Instruction *instruction);

static void put_operand(LineWriter *line, const Instruction *user, Operand operand,
                        Grouping grouping) {
    if (operand.variable == VARIABLE_SYMBOL) {
        put(line, unit_symbol_name(line->unit, operand.number).text);
        return;
    }
    const Instruction *inner = user > line->label->instructions && user[-1].is_subexpression &&
                                       user[-1].target == operand.variable
                                   ? user - 1
                                   : NULL;
    Word rest = operand.number - number_names[operand.name].value;
    bool is_sum =
        operand.variable ? rest || operand.name : rest > HEADER_MASK || (rest && operand.name);
    bool groups_inner = inner && (grouping || is_sum) && inner->op != OP_LOAD &&
                        inner->op != OP_STACK_LOAD && inner->op != OP_CALL;
    put(line, is_sum && grouping == GROUP_SUMS ? "(" : "");
    put(line, groups_inner ? "(" : "");
    if (inner)
        put_expression(line, inner);
    else if (operand.variable)
        put_variable(line, operand.variable);
    put(line, groups_inner ? ")" : "");
    if (operand.variable && rest)
        put(line, (int64_t)rest < 0 ? " - " : " + ");
    if (rest || !(operand.variable || operand.name))
        put_number(line, operand.variable && (int64_t)rest < 0 ? -rest : rest);
    if (operand.name) {
        put(line, operand.variable || rest ? " + " : "");
        put(line, number_names[operand.name].text);
    }
    put(line, is_sum && grouping == GROUP_SUMS ? ")" : "");
}

static void put_pattern(LineWriter *line, const char *pattern, const Instruction *instruction) {
    Word b = instruction->b.number;
    for (; *pattern; pattern++) {
        if (*pattern != '$')
            put(line, (char[]){*pattern, '\0'});
        else if (*++pattern == 'H')
            put_shape(line, b);
        else if (*pattern == 'S')
            put(line, b == CHAIN_SHIFT ? "CHAIN_SHIFT" : "HEADER_SHIFT");
        else
            put_operand(line, instruction,
                        strchr("AaP", *pattern) ? instruction->a : instruction->b,
                        strchr("AB", *pattern)   ? BARE
                        : strchr("ab", *pattern) ? GROUP_SHIFTS
                                                 : GROUP_SUMS);
    }
}

static void put_expression(LineWriter *line, const Instruction *instruction) {
    if (instruction->op != OP_CALL) {
        put_pattern(line, patterns[instruction->op], instruction);
        return;
    }
    const Symbol *function = &line->unit->symbols.items[instruction->detail];
    put(line, function->role);
    put(line, "(heap");
    if (function->parameters > 2)
        put_pattern(line, ", $A, $B", instruction - 1);
    put_pattern(line, function->parameters > 1 ? ", $A, $B)" : ", $A)", instruction);
}

/* NOLINTEND(misc-no-recursion) */

static void put_statement(LineWriter *line, const Instruction *instruction) {
    Op op = instruction->op;
    uint32_t target = instruction->target;
    if (is_test(op)) {
        put(line, is_rare(instruction) ? "if (RARELY(" : "if (");
        put_expression(line, instruction);
        put(line, is_rare(instruction) ? ")) {" : ") {");
    } else if (op == OP_JUMP && line->label->type == TYPE_STEP) {
        put_pattern(line, "STEP_TO($A);", instruction);
    } else if (op == OP_ADD && instruction->a.variable == target && !instruction->a.number) {
        put_variable(line, target);
        put_pattern(line, " += $B;", instruction);
    } else if (op == OP_SET && instruction->a.variable == target) {
        put_variable(line, target);
        put(line, " += ");
        put_number(line, instruction->a.number);
        put(line, ";");
    } else {
        if (target) {
            put_variable(line, target);
            put(line, " = ");
        }
        put_expression(line, instruction);
        put(line, target || op == OP_CALL ? ";" : "");
    }
}

static void put_comment(LineWriter *line, const char *words, const char *subject) {
    fprintf(line->out, "%*s/* %s%s */",
            line->column < REMARK_COLUMN ? REMARK_COLUMN - line->column : 1, "", words, subject);
}

static void put_remark(LineWriter *line, const Instruction *instruction) {
    char excerpt[EXCERPT_SIZE];
    const char *subject = remarks[instruction->remark][1];
    if (instruction->about) {
        table_excerpt(line->label->table, instruction->detail, excerpt, sizeof excerpt);
        subject = excerpt;
    }
    if (instruction->about == ABOUT_BINDER && *excerpt == '\\') { /* the x of \x.t */
        excerpt[strcspn(excerpt, ".")] = '\0';
        subject++;
    }
    put_comment(line, remarks[instruction->remark][0], subject);
}

static void put_position(LineWriter *line, const Instruction *at) {
    static const char *const transitions[] = {[CODE_VARIABLE] = "e or c3",
                                              [CODE_ABSTRACTION] = "m or c2",
                                              [CODE_APPLICATION] = "c1",
                                              [CODE_CONSTANT] = "c3"};
    const CodeTable *table = line->label->table;
    char excerpt[EXCERPT_SIZE];
    table_excerpt(table, at->detail, excerpt, sizeof excerpt);
    if (at->op == OP_NOTE)
        fprintf(line->out, "/* %u: %s */", at->detail, excerpt);
    else
        fprintf(line->out, "goto p%u;\np%u: /* %s: %s */", at->detail, at->detail,
                transitions[code_kind(table, at->detail)], excerpt);
}

void statements_write(const Unit *unit, const Symbol *label, FILE *out) {
    uint32_t undeclared = FIRST_TEMPORARY; /* temporaries are numbered as they are first set */
    int depth = 1;
    for (const Instruction *next = label->instructions; next < label->instructions + label->count;
         next++) {
        Op op = next->op;
        bool does_nothing = op == OP_SET && next->a.variable == next->target && !next->a.number;
        if (op == OP_ARGUMENTS || next->is_subexpression || does_nothing)
            continue;
        depth -= op == OP_ELSE || op == OP_END;
        LineWriter line = {out, unit, label, fprintf(out, "%*s", 4 * depth, "")};
        if (next->target >= undeclared) {
            put(&line, "Word ");
            undeclared = next->target + 1;
        }
        (op == OP_POSITION || op == OP_NOTE ? put_position : put_statement)(&line, next);
        if (is_test(op))
            put_comment(&line, test_reasons[next->detail], "");
        else if (next->remark)
            put_remark(&line, next);
        fputc('\n', out);
        depth += is_test(op) || op == OP_ELSE;
    }
}
