/* The paper's transitions, each made and counted by itself.
 *
 * An entry is a step with a renaming, and the register self holds the renaming of the code that is
 * running. A step calls the transitions of its positions in turn, down to a variable, and jumps to
 * the step of that variable's entry. Once the run has been stopped the transitions do nothing, so a
 * step need not test for that. The register m counts all transitions, for --max-steps.
 */
#include "runtime/stepwise_mode.h"

#include "frontend/free_variables.h"
#include "runtime/heap/stack.h"

enum { FRAME_REPEATS = FRAME_M, STEP_SIZE = 3 /* an entry's words beside its captures */ };

typedef struct StepTable {
    const CodeTable *table;
    uint32_t *sets;        /* by position, where a step starts: the index of its set in the words */
    ARRAY(uint32_t) words; /* sets of free variables: a count, then so many binders */
    struct StepTable *earlier;
} StepTable;

typedef struct {
    const StepTable *table;
    Position position;
    Step *step; /* NULL if it was not compiled */
} StepCode;

static bool make_transition(Machine *machine, uint64_t *count, const char *line) {
    if (machine->state != OUTCOME_RUNNING)
        return false;
    if (machine->options.limit_steps &&
        machine->storage.registers.m++ == machine->options.max_steps) {
        machine->state = OUTCOME_OUT_OF_STEPS;
        return false;
    }
    ++*count;
    machine->storage.registers.hp++;
    if (machine->options.trace)
        fputs(line, machine->options.trace);
    return true;
}

#define MAKE(kind) make_transition(machine, &machine->counts.kind, #kind "\n")

static Word allocate_words(Machine *machine, Word size) {
    return (machine->storage.registers.hp += size) - size;
}

static void bind_variable(Machine *machine, Word binder, Word location) {
    Word node = allocate_words(machine, RENAMING_SIZE);
    lamc_extend(heap_of(&machine->storage), node, machine->storage.registers.self, binder,
                location);
    machine->storage.registers.self = node;
}

static bool stack_is_empty(Machine *machine) {
    if (machine->storage.registers.sp - machine->storage.stack.watermark < FRAME_SIZE + 1)
        stack_lower_watermark(&machine->storage);
    return machine->storage.registers.sp == floor_of(&machine->storage);
}

/* Equal frames in a row are one with a count, so that a deep normal form takes no memory. */
static void open_frame(Machine *machine, Word tag) {
    Word *sp = machine->storage.registers.sp;
    if (stack_is_empty(machine) && frame_entry(sp) == tag)
        sp[FRAME_REPEATS - FRAME_SIZE]++;
    else
        machine->storage.registers.sp = push_frame(&machine->storage, sp, tag, 1, 0);
}

static void close_frame(Machine *machine) {
    Word *frame = machine->storage.registers.sp - FRAME_SIZE;
    if (--frame[FRAME_REPEATS])
        return;
    machine->storage.registers.floor = frame[FRAME_FLOOR];
    machine->storage.registers.sp = frame;
}

static void emit_piece(Machine *machine, Piece piece) {
    if (machine->piece)
        *machine->piece++ = piece;
}

/* c1:  F, t u, π, ▼  →  F, t, u:π, ▼ */
static void step_application(Machine *machine, Word argument) {
    if (MAKE(c1))
        *machine->storage.registers.sp++ = argument;
}

/* m:   F, λx.t, u:π, E, ▼  →  F, t, π, [x←u]:E, ▼
 * c2:  F, λx.t, ε, E, ▼    →  x:F, t, ε, ▼x:E, ▼ */
static void step_abstraction(Machine *machine, Word binder, const char *name) {
    Word *heap = heap_of(&machine->storage), location = 0;
    if (!stack_is_empty(machine)) {
        if (!MAKE(m))
            return;
        location = *--machine->storage.registers.sp;
    } else {
        if (!MAKE(c2))
            return;
        location = allocate_words(machine, 2);
        heap[location] = INFO_OPEN;
        heap[location + 1] = machine->counts.c2 - 1 - machine->counts.c4;
        open_frame(machine, FRAME_ABSTRACTIONS);
        emit_piece(machine, (Piece){.kind = PIECE_ABSTRACTION, .name = name});
    }
    bind_variable(machine, binder, location);
}

/* c3:  F, x, π, ▼  →  F, x, π, ▲ */
static void step_head(Machine *machine, Piece head) {
    if (!MAKE(c3))
        return;
    head.arity = (uint32_t)(machine->storage.registers.sp - true_floor(&machine->storage));
    emit_piece(machine, head);
    machine->storage.registers.self = 0;
    machine->backtracking = true;
}

/* e:  F, x, π, E, ▼  →  F, a fresh copy of E(x), π, E, ▼
 * The copy is the entry's step with its renaming. Its binders get locations as they are met. */
static void step_variable(Machine *machine, Word binder) {
    Word *heap = heap_of(&machine->storage);
    if (machine->state != OUTCOME_RUNNING)
        return;
    Word location = lamc_find(heap, machine->storage.registers.self, binder);
    if (heap[location] == INFO_OPEN)
        step_head(machine, (Piece){.kind = PIECE_VARIABLE, .level = heap[location + 1]});
    else if (MAKE(e))
        machine->storage.registers.self = location;
}

/* c6:  F, t, u:π, ▲        →  (t,π):F, u, ε, ▼
 * c5:  (t,π):F, u, ε, ▲    →  F, t u, π, ▲
 * c4:  x:F, t, ε, E, ▲     →  F, λx.t, ε, ▲x:E, ▲
 * Gives false in the final state. */
static bool step_back(Machine *machine) {
    if (!stack_is_empty(machine)) {
        if (MAKE(c6)) {
            machine->storage.registers.self = *--machine->storage.registers.sp;
            open_frame(machine, FRAME_ARGUMENTS);
            machine->backtracking = false;
        }
        return true;
    }
    Word tag = frame_entry(machine->storage.registers.sp);
    if (tag == FRAME_ARGUMENTS ? MAKE(c5) : tag == FRAME_ABSTRACTIONS && MAKE(c4))
        close_frame(machine);
    return tag != FRAME_BOTTOM;
}

static const uint32_t *free_variables_at(const StepTable *table, Position position) {
    return table->words.items + table->sets[position];
}

/* An entry keeps only the locations that its code can reach, unless they are too many to copy.
 * After them come its table and its step. Gives its size. */
static Word write_step_entry(Word *heap, Word address, StepCode code, Word renaming) {
    const uint32_t *variables = free_variables_at(code.table, code.position);
    bool wide = variables[0] > MAX_CAPTURES;
    Word *entry = heap + address, count = wide ? 1 : variables[0];
    entry[0] = (INFO_STEP + count * INFO_SIZE) | (Word)code.position << HEADER_SHIFT;
    for (Word i = 1; i <= count; i++)
        entry[i] = wide ? renaming : lamc_find(heap, renaming, variables[i]);
    entry[count + 1] = (Word)code.table;
    entry[count + 2] = (Word)code.step;
    return STEP_SIZE + count;
}

static StepCode code_of_entry(Word *heap, Word address) {
    const Word *entry = heap + address, count = info_of(heap, address)->references;
    return (StepCode){(const StepTable *)entry[count + 1], (Position)(entry[0] >> HEADER_SHIFT),
                      (Step *)entry[count + 2]};
}

/* Makes the entry's table and renaming the current ones, and gives its code. */
static StepCode install_renaming(Machine *machine, Word address) {
    Word *heap = heap_of(&machine->storage), *entry = heap + address;
    StepCode code = code_of_entry(heap, address);
    machine->step_table = code.table;
    const uint32_t *variables = free_variables_at(code.table, code.position);
    bool wide = variables[0] > MAX_CAPTURES;
    machine->storage.registers.self = wide ? entry[1] : 0;
    for (Word i = 1; !wide && i <= variables[0]; i++)
        bind_variable(machine, variables[i], entry[i]);
    return code;
}

/* A step starts at the root, at each argument, and after MAX_STEP_POSITIONS positions without a
 * start. */
static bool find_step_variables(StepTable *steps) {
    const CodeTable *table = steps->table;
    uint32_t *sets = steps->sets = calloc(table->size, sizeof *sets);
    for (Position p = 0, start = 0; sets && p < table->size; p++) {
        if (!p || sets[p] || p - start == MAX_STEP_POSITIONS)
            sets[start = p] = true;
        if (code_kind(table, p) == CODE_APPLICATION)
            sets[code_link(table, p)] = true;
    }
    Budget budget = {.cap = SIZE_MAX};
    FreeVariableScan scan = {table, table->size, KEPT_VARIABLES, .budget = &budget};
    bool fits = sets;
    while (fits && scan.position && (fits = free_variables_step(&scan))) {
        if (!sets[scan.position])
            continue;
        SortedSet set = free_variables_current(&scan);
        fits = steps->words.count <= UINT32_MAX;
        sets[scan.position] = (uint32_t)steps->words.count;
        for (uint32_t i = 0; fits && i <= set.count; i++)
            fits = ARRAY_PUSH(steps->words, i ? set.items[i - 1] : set.count);
    }
    BUDGET_FREE(&budget, scan.stack);
    return fits;
}

static Word stepwise_load(Machine *machine, const Image *image, const CodeTable *table) {
    Step *step = image ? image->descriptors->step : NULL;
    if (image && image->code) {
        machine->trampoline = (Label *)(uintptr_t)image->code;
        step = (Step *)(uintptr_t)image_label(image, image->descriptors);
    }
    StepTable *added = malloc(sizeof *added);
    if (!added)
        return 0;
    *added = (StepTable){.table = table, .earlier = machine->step_tables};
    machine->step_tables = added;
    Word entry = find_step_variables(added) ? heap_take_old(&machine->storage, STEP_SIZE) : 0;
    if (entry)
        write_step_entry(heap_of(&machine->storage), entry, (StepCode){added, 0, step}, 0);
    return entry;
}

static void stepwise_close(Machine *machine) {
    while (machine->step_tables) {
        StepTable *table = machine->step_tables;
        machine->step_tables = table->earlier;
        free(table->sets);
        ARRAY_FREE(table->words);
        free(table);
    }
}

static Word current_entry(Machine *machine, Word position, Step *step) {
    Registers *registers = &machine->storage.registers;
    StepCode code = {machine->step_table, (Position)position, step};
    return allocate_words(machine, write_step_entry(heap_of(&machine->storage), registers->hp, code,
                                                    registers->self));
}

void lamc_application(Word *heap, Word argument, Step *step) {
    if (machine_of(heap)->state == OUTCOME_RUNNING)
        step_application(machine_of(heap), current_entry(machine_of(heap), argument, step));
}

void lamc_abstraction(Word *heap, Word position) {
    const CodeTable *table = machine_of(heap)->step_table->table;
    step_abstraction(machine_of(heap), position,
                     table->names[code_link(table, (Position)position)]);
}

/* Whether there may be no room for one more step, or the run has been stopped. */
static bool needs_the_loop(const Machine *machine) {
    return machine->state != OUTCOME_RUNNING || pieces_buffer_lacks(machine, MAX_STEP_POSITIONS) ||
           machine->storage.registers.hp > machine->storage.registers.limit;
}

Step *lamc_variable(Word *heap, Word position) {
    Machine *machine = machine_of(heap);
    const CodeTable *table = machine->step_table->table;
    uint32_t link = code_link(table, (Position)position);
    if (code_kind(table, (Position)position) == CODE_VARIABLE)
        step_variable(machine, link);
    else
        step_head(machine, (Piece){.kind = PIECE_CONSTANT, .name = table->names[link]});
    if (machine->backtracking || needs_the_loop(machine))
        return lamc_pause;
    Word entry = machine->storage.registers.self;
    bool is_compiled = (heap[entry] & HEADER_MASK) >= INFO_STEP && code_of_entry(heap, entry).step;
    return is_compiled ? install_renaming(machine, entry).step : lamc_pause;
}

/* Leaves the loop an entry to go on with. */
static void pause_at(Machine *machine, Word position, Step *step) {
    if (machine->state == OUTCOME_RUNNING)
        machine->storage.registers.self = current_entry(machine, position, step);
}

Word lamc_must_pause(Word *heap, Word position, Step *step) {
    if (!needs_the_loop(machine_of(heap)))
        return false;
    pause_at(machine_of(heap), position, step);
    return true;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): a step has this type */
STEP(lamc_pause) {
    (void)heap;
    return EVENT_PAUSE;
}

/* What a step would do, for the terms that arrive at run time. Gives the step to go on with. */
static Step *step_table(Word *heap, const CodeTable *table, Position start) {
    for (Position p = start; p < start + MAX_STEP_POSITIONS; p++) {
        if (code_kind(table, p) == CODE_APPLICATION)
            lamc_application(heap, code_link(table, p), NULL);
        else if (code_kind(table, p) == CODE_ABSTRACTION)
            lamc_abstraction(heap, p);
        else
            return lamc_variable(heap, p);
    }
    pause_at(machine_of(heap), start + MAX_STEP_POSITIONS, NULL);
    return lamc_pause;
}

/* The input's entries are constructors: \a1...\an. ai f1 ... fk. */
static void step_constructor(Machine *machine, Word entry) {
    Word *heap = heap_of(&machine->storage);
    const Info *info = info_of(heap, entry);
    machine->storage.registers.self = 0;
    for (Word binder = 0; binder < info->arity; binder++)
        step_abstraction(machine, binder, "x");
    for (Word field = info->references; field; field--)
        step_application(machine, heap[entry + field]);
    step_variable(machine, heap[entry] == INFO_SECOND);
}

/* Gives false if the input must be fed first. */
static bool step_entry(Machine *machine) {
    Word *heap = heap_of(&machine->storage), entry = machine->storage.registers.self;
    Word info = heap[entry] & HEADER_MASK;
    if (info == INFO_UNREAD)
        return machine->read_input(machine, entry, allocate_words(machine, UNREAD_SIZE));
    if (info_at(heap, info)->shape) {
        step_constructor(machine, entry);
        return true;
    }
    StepCode code = install_renaming(machine, entry);
    Registers *registers = &machine->storage.registers;
    registers->next_step =
        code.step ? code.step : step_table(heap, code.table->table, code.position);
    Step *trampoline = (Step *)(uintptr_t)machine->trampoline;
    while ((trampoline ? trampoline : registers->next_step)(heap) == EVENT_JUMP)
        continue;
    return true;
}

static Event stepwise_run(Machine *machine) {
    /* The arguments that the machine was opened with are on the stack, and still to be counted. */
    for (; machine->uncounted_arguments; machine->uncounted_arguments--)
        MAKE(c1);
    while (machine->state == OUTCOME_RUNNING) {
        if (machine->storage.registers.hp > machine->storage.registers.limit)
            return EVENT_COLLECT;
        if (pieces_buffer_lacks(machine, MAX_STEP_POSITIONS))
            break;
        if (machine->backtracking && !step_back(machine))
            return EVENT_DONE;
        if (!machine->backtracking && machine->state == OUTCOME_RUNNING && !step_entry(machine))
            return EVENT_INPUT;
    }
    return EVENT_FULL;
}

static void stepwise_install(Word *heap) {
    uintptr_t *imports = storage_of(heap)->registers.imports;
    imports[SYMBOL_PAUSE] = (uintptr_t)lamc_pause;
    imports[SYMBOL_APPLICATION] = (uintptr_t)lamc_application;
    imports[SYMBOL_ABSTRACTION] = (uintptr_t)lamc_abstraction;
    imports[SYMBOL_VARIABLE] = (uintptr_t)lamc_variable;
    imports[SYMBOL_MUST_PAUSE] = (uintptr_t)lamc_must_pause;
    *info_at(heap, INFO_OPEN) = builtin_info(NULL, 2, 0);
    for (Word count = 0; count <= MAX_CAPTURES; count++)
        *info_at(heap, INFO_STEP + count * INFO_SIZE) =
            builtin_info(NULL, STEP_SIZE + count, count);
}

static Counts stepwise_counts(const Machine *machine) {
    return machine->counts;
}

const MachineMode stepwise_mode = {.is_stepwise = true,
                                   .install = stepwise_install,
                                   .load = stepwise_load,
                                   .run = stepwise_run,
                                   .counts = stepwise_counts,
                                   .close = stepwise_close};
