/* The machine of -O0, which makes and counts each transition by itself.
 *
 * An entry is a label with a renaming, and the register self holds the renaming of the code that
 * is running. A label calls the transitions of its positions in turn, down to a variable. Once the
 * run has been stopped they do nothing, so a label need not test for that.
 */
#include "runtime/machine.h"

enum { STEP_RENAMING = 1, STEP_CODE, FRAME_REPEATS = FRAME_M };

static bool make_transition(Machine *machine, uint64_t *count, const char *line) {
    if (machine->state != ENGINE_PAUSED)
        return false;
    if (machine->options.limit_steps && machine->registers.m++ == machine->options.max_steps) {
        machine->state = ENGINE_OUT_OF_STEPS;
        return false;
    }
    ++*count;
    machine->registers.hp++;
    if (machine->options.trace)
        fputs(line, machine->options.trace);
    return true;
}

#define MAKE(kind) make_transition(machine, &machine->counts.kind, #kind "\n")

static Word allocate_words(Machine *machine, Word size) {
    return (machine->registers.hp += size) - size;
}

static bool stack_is_empty(Machine *machine) {
    if (machine->registers.sp - machine->stack.mark < FRAME_SIZE + 1)
        stack_lower_mark(machine);
    return machine->registers.sp == floor_of(machine);
}

/* Equal frames in a row are one with a count, so that a deep normal form takes no memory. */
static void open_frame(Machine *machine, Word tag) {
    Word *sp = machine->registers.sp;
    if (stack_is_empty(machine) && frame_entry(sp) == tag)
        sp[FRAME_REPEATS - FRAME_SIZE]++;
    else
        machine->registers.sp = push_frame(machine, sp, tag, 1, 0);
}

static void close_frame(Machine *machine) {
    Word *frame = machine->registers.sp - FRAME_SIZE;
    if (--frame[FRAME_REPEATS])
        return;
    machine->registers.floor = frame[FRAME_FLOOR];
    machine->registers.sp = frame;
}

static void emit_piece(Machine *machine, Piece piece) {
    if (machine->piece)
        *machine->piece++ = piece;
}

/* c1:  F, t u, π, ▼  →  F, t, u:π, ▼ */
static void step_application(Machine *machine, Word argument) {
    if (MAKE(c1))
        *machine->registers.sp++ = argument;
}

/* m:   F, λx.t, u:π, E, ▼  →  F, t, π, [x←u]:E, ▼
 * c2:  F, λx.t, ε, E, ▼    →  x:F, t, ε, ▼x:E, ▼ */
static void step_abstraction(Machine *machine, Word binder, const char *name) {
    Word *heap = heap_of(machine), location = 0;
    if (!stack_is_empty(machine)) {
        if (!MAKE(m))
            return;
        location = *--machine->registers.sp;
    } else {
        if (!MAKE(c2))
            return;
        location = allocate_words(machine, 2);
        heap[location] = INFO_OPEN;
        heap[location + 1] = machine->counts.c2 - 1 - machine->counts.c4;
        open_frame(machine, FRAME_ABSTRACTIONS);
        emit_piece(machine, (Piece){.kind = PIECE_ABSTRACTION, .name = name});
    }
    Word node = allocate_words(machine, RENAMING_SIZE);
    lamc_extend(heap, node, machine->registers.self, binder, location);
    machine->registers.self = node;
}

/* c3:  F, x, π, ▼  →  F, x, π, ▲ */
static void step_head(Machine *machine, Piece head) {
    if (!MAKE(c3))
        return;
    head.arity = (uint32_t)(machine->registers.sp - true_floor(machine));
    emit_piece(machine, head);
    machine->registers.self = 0;
    machine->backtracking = true;
}

/* e:  F, x, π, E, ▼  →  F, a fresh copy of E(x), π, E, ▼
 * The copy is the entry's label with its renaming. Its binders get locations as they are met. */
static void step_variable(Machine *machine, Word binder) {
    Word *heap = heap_of(machine);
    if (machine->state != ENGINE_PAUSED)
        return;
    Word location = lamc_find(heap, machine->registers.self, binder);
    if (heap[location] == INFO_OPEN)
        step_head(machine, (Piece){.kind = PIECE_VARIABLE, .level = heap[location + 1]});
    else if (MAKE(e))
        machine->registers.self = location;
}

/* c6:  F, t, u:π, ▲        →  (t,π):F, u, ε, ▼
 * c5:  (t,π):F, u, ε, ▲    →  F, t u, π, ▲
 * c4:  x:F, t, ε, E, ▲     →  F, λx.t, ε, ▲x:E, ▲
 * Gives false in the final state. */
static bool step_back(Machine *machine) {
    if (!stack_is_empty(machine)) {
        if (MAKE(c6)) {
            machine->registers.self = *--machine->registers.sp;
            open_frame(machine, FRAME_ARGUMENTS);
            machine->backtracking = false;
        }
        return true;
    }
    Word tag = frame_entry(machine->registers.sp);
    if (tag == FRAME_ARGUMENTS ? MAKE(c5) : tag == FRAME_ABSTRACTIONS && MAKE(c4))
        close_frame(machine);
    return tag != FRAME_BOTTOM;
}

void stepwise_entry(Word *heap, Word address, Step *step, Word renaming) {
    heap[address] = INFO_STEP;
    heap[address + STEP_RENAMING] = renaming;
    heap[address + STEP_CODE] = (Word)step;
}

void stepwise_table_entry(Word *heap, Word address, const CodeTable *table, Position position,
                          Word renaming) {
    heap[address] = INFO_TABLE_STEP | (Word)position << HEADER_SHIFT;
    heap[address + STEP_RENAMING] = renaming;
    heap[address + STEP_CODE] = (Word)table;
}

static Word current_entry(Machine *machine, Step *step) {
    Word entry = allocate_words(machine, STEP_SIZE);
    stepwise_entry(heap_of(machine), entry, step, machine->registers.self);
    return entry;
}

static Word current_table_entry(Machine *machine, const CodeTable *table, Position position) {
    Word entry = allocate_words(machine, STEP_SIZE);
    stepwise_table_entry(heap_of(machine), entry, table, position, machine->registers.self);
    return entry;
}

/* The transition at a position of a table. Gives whether the code goes on at the next. */
static bool step_position(Machine *machine, const CodeTable *table, Position position) {
    uint32_t link = code_link(table, position);
    switch (code_kind(table, position)) {
    case CODE_APPLICATION:
        step_application(machine, current_table_entry(machine, table, link));
        return true;
    case CODE_ABSTRACTION:
        step_abstraction(machine, position, table->names[link]);
        return true;
    case CODE_VARIABLE:
        step_variable(machine, link);
        return false;
    case CODE_CONSTANT:
        step_head(machine, (Piece){.kind = PIECE_CONSTANT, .name = table->names[link]});
    }
    return false;
}

void lamc_application(Word *heap, Step *argument) {
    step_application(machine_of(heap), current_entry(machine_of(heap), argument));
}

void lamc_abstraction(Word *heap, Word position) {
    const CodeTable *table = machine_of(heap)->table;
    step_abstraction(machine_of(heap), position,
                     table->names[code_link(table, (Position)position)]);
}

/* A free variable of an open term comes here too. */
void lamc_variable(Word *heap, Word position) {
    step_position(machine_of(heap), machine_of(heap)->table, (Position)position);
}

void lamc_proceed(Word *heap, Step *next) {
    machine_of(heap)->registers.self = current_entry(machine_of(heap), next);
}

/* Terms that arrive at run time have no labels. */
static void step_table(Machine *machine, const CodeTable *table, Position position) {
    for (Position end = position + MAX_STEPS; position < end; position++)
        if (!step_position(machine, table, position))
            return;
    machine->registers.self = current_table_entry(machine, table, position);
}

/* The input's entries are constructors: \a1...\an. ai f1 ... fk. */
static void step_constructor(Machine *machine, Word entry) {
    Word *heap = heap_of(machine);
    const Info *info = info_of(heap, entry);
    machine->registers.self = 0;
    for (Word binder = 0; binder < info->arity; binder++)
        step_abstraction(machine, binder, "x");
    for (Word field = info->references; field; field--)
        step_application(machine, heap[entry + field]);
    step_variable(machine, heap[entry] == INFO_SECOND);
}

/* Gives false if the input must be fed first. */
static bool step_entry(Machine *machine) {
    Word *heap = heap_of(machine), entry = machine->registers.self;
    Word info = heap[entry] & HEADER_MASK;
    if (info == INFO_UNREAD)
        return input_read(machine, entry, allocate_words(machine, UNREAD_SIZE));
    if (info != INFO_STEP && info != INFO_TABLE_STEP) {
        step_constructor(machine, entry);
        return true;
    }
    machine->registers.self = heap[entry + STEP_RENAMING];
    if (info == INFO_STEP)
        ((Step *)heap[entry + STEP_CODE])(heap);
    else
        step_table(machine, (const CodeTable *)heap[entry + STEP_CODE],
                   (Position)(heap[entry] >> HEADER_SHIFT));
    return true;
}

Event stepwise_run(Machine *machine) {
    /* The arguments that the machine was opened with are on the stack, and still to be counted. */
    for (; machine->uncounted_arguments; machine->uncounted_arguments--)
        MAKE(c1);
    while (machine->state == ENGINE_PAUSED) {
        if (machine->registers.hp > machine->registers.limit)
            return EVENT_COLLECT;
        if (pieces_lack(machine, MAX_STEPS))
            break;
        if (machine->backtracking && !step_back(machine))
            return EVENT_DONE;
        if (!machine->backtracking && machine->state == ENGINE_PAUSED && !step_entry(machine))
            return EVENT_INPUT;
    }
    return EVENT_FULL;
}

void stepwise_install(Word *heap) {
    *info_at(heap, INFO_STEP) = builtin_info(NULL, STEP_SIZE, 1);
    *info_at(heap, INFO_TABLE_STEP) = builtin_info(NULL, STEP_SIZE, 1);
}
