/* Random labels do as machine code what the lowered form says, on the processor that this runs on.
 * They reach what real terms seldom do: spills, numbers of every size, and very long jumps. */
#include "base/os/executable.h"
#include "codegen/emit/native/assembler.h"
#include "codegen/native.h"
#include "tests/support/tap.h"

#include <stdio.h>

/* The words that labels load and store lie from PROGRAM_BASE on. The stack is among them. */
enum { HEAP_WORDS = 1 << 15, STACK_AT = 24000, INDEX_AT = 8192, RESULTS_AT = PROGRAM_BASE };
enum { MOST_KEPT = 30 };

typedef struct {
    Word heap[HEAP_WORDS];
    Word registers[FIRST_TEMPORARY]; /* at the end, with sp as an index */
} State;

static State native, expected;
static ARRAY(Instruction) program;
static uint32_t kept, variable_count; /* the variables below `kept` live throughout the label */

/* ---- Random labels ---- */

static Word random_word(void) {
    static Word state = 1;
    Word mixed = state += UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    return mixed ^ mixed >> 31;
}

static uint32_t below(uint32_t limit) {
    return (uint32_t)(random_word() % limit);
}

static Word random_number(void) {
    static const Word edges[] = {0,          1,          4095, 4096, 4097, 0xfff000, ADDRESS_MASK,
                                 CHAIN_LINK, HEADER_MASK};
    Word value = below(2) ? edges[below(sizeof edges / sizeof *edges)] : random_word() >> below(64);
    return below(4) ? value : -value;
}

static uint32_t random_variable(void) {
    return VARIABLE_SELF + below(kept - VARIABLE_SELF);
}

static Operand random_operand(void) {
    if (!below(4))
        return number(random_number());
    Operand operand = variable(random_variable());
    return plus(operand, below(2) ? random_number() : 0);
}

static void add(Op op, uint32_t target, Operand a, Operand b, uint32_t detail) {
    if (!ARRAY_PUSH(program, (Instruction){op, target, detail, .a = a, .b = b}))
        abort();
}

static void add_random(Op op, uint32_t target, uint32_t detail) {
    Operand a = random_operand(), b = random_operand();
    add(op, target, a, b, detail);
}

static void add_index(uint32_t target) {
    add(OP_AND, target, random_operand(), number(63), 0);
    add(OP_ADD, target, variable(target), number(INDEX_AT), 0);
}

static void add_access(void) {
    static const int offsets[] = {0, 1, 2, -1, -32, -33, 4095, 4096, -5000};
    Operand address = number((Word)offsets[below(sizeof offsets / sizeof *offsets)]);
    bool on_stack = !below(3);
    if (!on_stack && below(4))
        address.variable = below(2) ? VARIABLE_HP : variable_count++;
    else if (!on_stack)
        address.number += INDEX_AT;
    if (address.variable > VARIABLE_HP || (address.variable && !below(3)))
        add_index(address.variable);
    if (below(2)) {
        add(on_stack ? OP_STACK_STORE : OP_STORE, 0, address, random_operand(), 0);
        return;
    }
    uint32_t loaded = below(2) ? variable_count++ : random_variable(), sum = random_variable();
    add(on_stack ? OP_STACK_LOAD : OP_LOAD, loaded, address, number(0), 0);
    add(OP_ADD, sum, variable(sum), variable(loaded), 0);
}

static void add_statement(void) {
    uint32_t kind = below(12), target = random_variable();
    Operand a = random_operand();
    if (kind == OP_SET) {
        add(OP_SET, target, a, number(0), 0);
    } else if (kind <= OP_OR) {
        add_random((Op)kind, target, 0);
    } else if (kind <= OP_SHIFT_LEFT) {
        add((Op)kind, target, a, number(below(64)), 0);
    } else if (kind == 7 && below(2)) {
        add_random(OP_CALL, target, SYMBOL_FIND);
    } else if (kind == 7) {
        add_random(OP_ARGUMENTS, 0, 0);
        add_random(OP_CALL, 0, SYMBOL_EXTEND);
    } else {
        add_access();
    }
}

static void add_statements(size_t count) {
    while (count--)
        add_statement();
}

/* Shows every variable, and leaves by a direct or an indirect jump. */
static void add_exit(void) {
    for (uint32_t name = FIRST_TEMPORARY; name < kept; name++)
        add(OP_STORE, 0, number(RESULTS_AT + name), variable(name), 0);
    add(OP_ADJUST_SP, 0, number((Word)below(2000) - 1000), number(0), 0);
    Operand target = symbol_address(SYMBOL_COLLECT);
    if (below(2)) {
        add(OP_SET, variable_count, target, number(0), 0);
        target = variable(variable_count++);
    }
    add(OP_JUMP, 0, target, number(0), 0);
}

static void add_branch(size_t statements) {
    bool rare = !below(4);
    add_random((Op)(OP_IF_EQUAL + below(4)), 0, rare ? TEST_GUARD : TEST_CASE);
    add_statements(statements);
    if (rare) {
        add_exit();
    } else if (below(2)) {
        add(OP_ELSE, 0, number(0), number(0), 0);
        add_statements(statements);
    }
    add(OP_END, 0, number(0), number(0), 0);
}

static void make_program(uint32_t temporaries, size_t branches, size_t statements) {
    program.count = 0;
    variable_count = kept = FIRST_TEMPORARY + temporaries;
    for (uint32_t name = FIRST_TEMPORARY; name < kept; name++)
        add(OP_SET, name, number(random_word()), number(0), 0);
    while (branches--) {
        add_statements(8);
        add_branch(statements);
    }
    add_exit();
}

/* ---- What the runtime offers them ---- */

static Word find(const Word *heap, Word a, Word b) {
    char text[64]; /* a real call overwrites many registers */
    return heap[RESULTS_AT] + 3 * a + b + (Word)snprintf(text, sizeof text, "%g", (double)a);
}

static void extend(Word *heap, Word a, Word b, Word c, Word d) {
    heap[RESULTS_AT] = find(heap, a, b) + 5 * c + 7 * d;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the parameters are those of every label */
static LABEL(leave) {
    const Word registers[FIRST_TEMPORARY] = {[VARIABLE_HP] = hp, (Word)(sp - heap), self, m, e};
    memcpy(native.registers, registers, sizeof registers);
    return EVENT_DONE;
}

/* ---- Running them ---- */

/* The OP_ELSE or OP_END that closes the branch which starts after this instruction. */
static const Instruction *end_of_branch(const Instruction *next) {
    while ((++next)->op != OP_ELSE && next->op != OP_END)
        continue;
    return next;
}

static Word evaluate(Op op, Word a, Word b) {
    const Word results[OP_ELSE] = {[OP_SET] = a,
                                   [OP_ADD] = a + b,
                                   [OP_SUBTRACT] = a - b,
                                   [OP_AND] = a & b,
                                   [OP_OR] = a | b,
                                   [OP_SHIFT_RIGHT] = a >> b % 64,
                                   [OP_SHIFT_LEFT] = a << b % 64,
                                   [OP_IF_EQUAL] = a == b,
                                   [OP_IF_UNEQUAL] = a != b,
                                   [OP_IF_AT_MOST] = a <= b,
                                   [OP_IF_ABOVE] = a > b};
    return results[op];
}

static void interpret(Word *values) {
    Word *heap = expected.heap, first = 0, second = 0;
    for (const Instruction *next = program.items; next->op != OP_JUMP; next++) {
        Op op = next->op;
        Word a = values[next->a.variable] + next->a.number;
        Word b = values[next->b.variable] + next->b.number;
        Word address = op == OP_STACK_LOAD || op == OP_STACK_STORE ? values[VARIABLE_SP] + a : a;
        if (op <= OP_SHIFT_LEFT)
            values[next->target] = evaluate(op, a, b);
        else if (is_load(next))
            values[next->target] = heap[address];
        else if (op == OP_STORE || op == OP_STACK_STORE)
            heap[address] = b;
        else if (op == OP_ADJUST_SP)
            values[VARIABLE_SP] += a;
        else if (op == OP_ELSE || (is_test(op) && !evaluate(op, a, b)))
            next = end_of_branch(next);
        else if (op == OP_ARGUMENTS)
            first = a, second = b;
        else if (op == OP_CALL && next->target)
            values[next->target] = find(heap, a, b);
        else if (op == OP_CALL)
            extend(heap, first, second, a, b);
    }
    memcpy(expected.registers, values, sizeof expected.registers);
}

static Label *label_at(const uint8_t *code) {
    Label *label = NULL;
    memcpy((void *)&label, (const void *)&code, sizeof label);
    return label;
}

static bool runs_alike(const uint8_t *code, uint32_t offset) {
    Word *values = calloc(variable_count, sizeof *values);
    if (!values)
        abort();
    values[VARIABLE_HP] = INDEX_AT;
    values[VARIABLE_SP] = STACK_AT;
    for (uint32_t name = VARIABLE_SELF; name < FIRST_TEMPORARY; name++)
        values[name] = random_number();
    const Registers registers = {.next = label_at(code + offset),
                                 .imports = {[SYMBOL_COLLECT] = (uintptr_t)leave,
                                             [SYMBOL_EXTEND] = (uintptr_t)extend,
                                             [SYMBOL_FIND] = (uintptr_t)find}};
    memcpy(native.heap, &registers, sizeof registers);
    Event event = label_at(code)(native.heap, INDEX_AT, native.heap + STACK_AT,
                                 values[VARIABLE_SELF], values[VARIABLE_M], values[VARIABLE_E]);
    interpret(values);
    free(values);
    memcpy(expected.heap, native.heap, PROGRAM_BASE * sizeof(Word)); /* imports and spills */
    return event == EVENT_DONE && memcmp(&native, &expected, sizeof native) == 0;
}

static Assembler assembler;

static bool program_runs_alike(void) {
    static Pool pool;
    if (!pool_open(&pool, SIZE_MAX) || setjmp(pool.exhausted))
        abort();
    assembler_start(&assembler, assembler_host(), &pool, (LowerOptions){0});
    size_t symbol = unit_declare(&assembler.unit, TYPE_LABEL, "random", NULL, 0);
    for (size_t i = 0; i < program.count; i++)
        unit_emit(&assembler.unit, program.items[i]);
    unit_define(&assembler.unit, symbol, variable_count);
    Image image = {0};
    assembler_finish(&assembler, &image);
    Executable executable = {0};
    const uint8_t *code = executable_add(&executable, image.code, (size_t)image.code_size);
    bool alike = code;
    for (int run = 0; alike && run < 3; run++)
        alike = runs_alike(code, assembler.offsets.items[symbol]);
    executable_free(&executable);
    pool_close(&pool);
    return alike;
}

int main(void) {
    if (!NATIVE_CODE_RUNS) {
        puts("1..0 # SKIP there is no emitter for this system");
        return 0;
    }
    for (size_t i = PROGRAM_BASE; i < HEAP_WORDS; i++)
        native.heap[i] = expected.heap[i] = random_word();
    bool alike = true;
    size_t spilling = 0;
    for (uint32_t round = 0; alike && round < 600; round++) {
        make_program(round % MOST_KEPT, 6, 4);
        alike = program_runs_alike();
        spilling += assembler.allocator.spill > AT_SPILLS;
    }
    tap_ok(alike, "random labels");
    tap_ok(spilling > 100 && spilling < 590, "some of them spill, and some do not");

    bool all_long = true;
    for (int round = 0; alike && round < 3; round++) {
        make_program(1, 3, 70000);
        alike = program_runs_alike();
        all_long &= assembler.code.bytes.count > 3 << 20;
    }
    tap_ok(alike && all_long, "branches of over a mebibyte");
    ARRAY_FREE(program);
    return tap_done();
}
