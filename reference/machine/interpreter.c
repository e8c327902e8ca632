/* The transitions of the Strong MAM, on the trees of tree_heap.h.
 *
 * A rule is written as frame | code | stack | environment | phase, where ▼ is evaluating and ▲ is
 * backtracking. Two parts of that state are not stored as the paper writes them:
 * - The environment is no list. E(x) is in the location that x points to.
 * - While it backtracks, the paper's machine holds a part of the normal form, but never looks at
 *   it. Here that part has already been handed out as pieces. So the code is NULL in that phase,
 *   and a frame item (t,π) keeps only the size of π.
 */
#include "reference/interpreter.h"

#include "reference/machine/tree_heap.h"

/* interpreter_run returns once its transitions and copied nodes add up to this. */
enum { WORK_PER_RUN = 1 << 19 };

/* Equal frame items in a row are stored once, with their number. So the frame does not grow while
 * the machine walks down a numeral f (f (f ...)). */
typedef struct {
    bool is_variable;    /* the item is a variable x, and not a pair (t,π) */
    uint32_t stack_size; /* of π */
    uint64_t times;
} FrameRun;

struct Interpreter {
    ARRAY(FrameRun) frame;
    Tree *code;
    ARRAY(Tree *) arguments; /* the π of each pair in the frame, and then the stack */
    uint32_t stack_size;     /* how many of the arguments are the stack */
    TreeHeap heap;
    uint64_t open_scopes;

    Piece piece; /* what the last c2 or c3 found */
    const char *const *names;
    uint64_t counts[TRANSITION_KINDS], steps_left;

    Budget budget;
};

Interpreter *interpreter_open(const CodeTable *table, uint64_t max_steps, size_t max_memory) {
    Interpreter *machine = malloc(sizeof *machine);
    if (!machine)
        return NULL;
    *machine =
        (Interpreter){.names = table->names, .steps_left = max_steps, .budget.cap = max_memory};
    machine->code = tree_heap_open(&machine->heap, &machine->budget, table);
    return machine;
}

void interpreter_close(Interpreter *interpreter) {
    ARRAY_FREE(interpreter->frame);
    ARRAY_FREE(interpreter->arguments);
    tree_heap_close(&interpreter->heap);
    free(interpreter);
}

static bool push_frame(Interpreter *machine, bool is_variable, uint32_t stack_size) {
    if (machine->frame.count) {
        FrameRun *top = &ARRAY_LAST(machine->frame);
        if (top->is_variable == is_variable && top->stack_size == stack_size) {
            top->times++;
            return true;
        }
    }
    return BUDGET_PUSH(&machine->budget, machine->frame, (FrameRun){is_variable, stack_size, 1});
}

static FrameRun pop_frame(Interpreter *machine) {
    FrameRun *top = &ARRAY_LAST(machine->frame);
    if (--top->times == 0)
        machine->frame.count--;
    return *top;
}

static Tree *pop_stack(Interpreter *machine) {
    machine->stack_size--;
    return ARRAY_POP(machine->arguments);
}

/* Ends an evaluating transition: frees the root node of the code, and goes on with the next code.
 */
static Transition move(Interpreter *machine, Transition transition, Tree *next) {
    tree_heap_drop_root(&machine->heap, machine->code);
    machine->code = next;
    return transition;
}

/* F | t u | π | E | ▼   →c1   F | t | u:π | E | ▼ */
static Transition transition_c1(Interpreter *machine, Tree *code) {
    if (machine->stack_size < UINT32_MAX &&
        BUDGET_PUSH(&machine->budget, machine->arguments, code->argument))
        machine->stack_size++;
    else
        budget_fail(&machine->budget, SHORTAGE_CAP);
    return move(machine, TRANSITION_C1, code->function);
}

/* F | λx.t | u:π | E | ▼   →m   F | t | π | [x←u]:E | ▼ */
static Transition transition_m(Interpreter *machine, Tree *code) {
    code->variable->state = LOCATION_SUBSTITUTED;
    code->variable->content = pop_stack(machine);
    return move(machine, TRANSITION_M, code->body);
}

/* F | λx.t | ε | E | ▼   →c2   x:F | t | ε | ▼x:E | ▼ */
static Transition transition_c2(Interpreter *machine, Tree *code) {
    push_frame(machine, true, 0);
    code->variable->state = LOCATION_OPEN;
    code->variable->level = machine->open_scopes++;
    machine->piece = (Piece){.kind = PIECE_ABSTRACTION, .name = machine->names[code->name]};
    return move(machine, TRANSITION_C2, code->body);
}

/* F | x | π | E | ▼   →e   F | t^α | π | E | ▼   if E(x) = t; t^α is a copy with fresh binders */
static Transition transition_e(Interpreter *machine, const Tree *code) {
    return move(machine, TRANSITION_E, tree_heap_copy(&machine->heap, code->variable->content));
}

/* F | x | π | E | ▼   →c3   F | x | π | E | ▲   if E(x) = ▼, or x is a constant */
static Transition transition_c3(Interpreter *machine, const Tree *code) {
    if (code->kind == CODE_VARIABLE)
        machine->piece = (Piece){.kind = PIECE_VARIABLE, .level = code->variable->level};
    else
        machine->piece = (Piece){.kind = PIECE_CONSTANT, .name = machine->names[code->name]};
    machine->piece.arity = machine->stack_size;
    return move(machine, TRANSITION_C3, NULL);
}

/* x:F | t | ε | E | ▲   →c4   F | λx.t | ε | ▲x:E | ▲ */
static Transition transition_c4(Interpreter *machine) {
    pop_frame(machine);
    machine->open_scopes--;
    return TRANSITION_C4;
}

/* (t,π):F | u | ε | E | ▲   →c5   F | t u | π | E | ▲ */
static Transition transition_c5(Interpreter *machine) {
    machine->stack_size = pop_frame(machine).stack_size;
    return TRANSITION_C5;
}

/* F | t | u:π | E | ▲   →c6   (t,π):F | u | ε | E | ▼ */
static Transition transition_c6(Interpreter *machine) {
    machine->code = pop_stack(machine);
    push_frame(machine, false, machine->stack_size);
    machine->stack_size = 0;
    return TRANSITION_C6;
}

static Transition evaluate(Interpreter *machine, Tree *code) {
    if (code->kind == CODE_APPLICATION)
        return transition_c1(machine, code);
    if (code->kind == CODE_ABSTRACTION)
        return machine->stack_size > 0 ? transition_m(machine, code) : transition_c2(machine, code);
    if (code->kind == CODE_VARIABLE && code->variable->state == LOCATION_SUBSTITUTED)
        return transition_e(machine, code);
    return transition_c3(machine, code);
}

static Transition backtrack(Interpreter *machine) {
    if (machine->stack_size > 0)
        return transition_c6(machine);
    return ARRAY_LAST(machine->frame).is_variable ? transition_c4(machine) : transition_c5(machine);
}

static inline Outcome step(Interpreter *machine, Transition *transition) {
    Tree *code = machine->code;
    if (machine->budget.shortage)
        return OUTCOME_OUT_OF_MEMORY;
    if (!code && machine->stack_size == 0 && machine->frame.count == 0)
        return OUTCOME_FINISHED;
    if (machine->steps_left == 0)
        return OUTCOME_OUT_OF_STEPS;

    *transition = code ? evaluate(machine, code) : backtrack(machine);
    if (machine->budget.shortage)
        return OUTCOME_OUT_OF_MEMORY;
    machine->counts[*transition]++;
    machine->steps_left--;
    return OUTCOME_RUNNING;
}

Outcome interpreter_step(Interpreter *interpreter, Transition *transition) {
    return step(interpreter, transition);
}

Outcome interpreter_run(Interpreter *interpreter, Piece *pieces, size_t capacity, size_t *count,
                        FILE *trace) {
    uint64_t enough = interpreter->heap.copied + WORK_PER_RUN;
    Outcome outcome = OUTCOME_RUNNING;
    char lines[BUFSIZ]; /* of the trace, as a call of stdio for each line would be slow */
    size_t size = 0;
    *count = 0;
    for (uint64_t steps = 0;
         steps + interpreter->heap.copied < enough && (!pieces || *count < capacity); steps++) {
        Transition transition;
        outcome = step(interpreter, &transition);
        if (outcome != OUTCOME_RUNNING)
            break;
        if (trace) {
            for (const char *letter = transition_name(transition); *letter; letter++)
                lines[size++] = *letter;
            lines[size++] = '\n';
            if (size + sizeof "c1" > sizeof lines) {
                fwrite(lines, 1, size, trace);
                size = 0;
            }
        }
        if (pieces && (transition == TRANSITION_C2 || transition == TRANSITION_C3))
            pieces[(*count)++] = interpreter->piece;
    }
    if (size)
        fwrite(lines, 1, size, trace);
    return outcome;
}

uint64_t interpreter_count(const Interpreter *interpreter, Transition transition) {
    return interpreter->counts[transition];
}

size_t interpreter_memory(const Interpreter *interpreter) {
    return interpreter->budget.used;
}
