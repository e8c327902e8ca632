/* The transitions of the Strong MAM, on the codes of reference/machine/tree_heap.h.
 *
 * While it backtracks, the paper's machine holds a part of the normal form and never looks at it.
 * That part has been handed out in pieces, so here the code is NULL, and frames keep no terms.
 */
#include "reference/interpreter.h"

#include "reference/machine/tree_heap.h"

/* Transitions and copied nodes between two returns of interpreter_run. */
enum { WORK_PER_RUN = 1 << 19 };

/* The same item several times over, so that f (f (f ...)) needs no more frame as it goes. */
typedef struct {
    bool is_variable;    /* x, or else (t,π) */
    uint32_t stack_size; /* of π */
    uint64_t times;
} FrameRun;

struct Interpreter {
    ARRAY(FrameRun) frame;
    Tree *code;
    ARRAY(Tree *) arguments; /* the stacks that the frame holds, and above them the stack */
    uint32_t stack_size;     /* how many of the arguments are the stack */
    TreeHeap heap;
    uint64_t open_scopes;

    Piece piece; /* what the last c2 or c3 found */
    const char *const *names;
    uint64_t counts[TRANSITION_KINDS], steps_left;
    FILE *trace;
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
    FrameRun *top = machine->frame.count ? &ARRAY_LAST(machine->frame) : NULL;
    if (!top || top->is_variable != is_variable || top->stack_size != stack_size)
        return BUDGET_PUSH(&machine->budget, machine->frame,
                           (FrameRun){is_variable, stack_size, 1});
    top->times++;
    return true;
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

/* The root of the code is used up, and the machine goes on with the next code. */
static Transition move(Interpreter *machine, Transition transition, Tree *next) {
    tree_heap_drop_root(&machine->heap, machine->code);
    machine->code = next;
    return transition;
}

/* F | t u | π | E | ▼   →c1   F | t | u:π | E | ▼ */
static Transition evaluate_application(Interpreter *machine, Tree *code) {
    if (machine->stack_size < UINT32_MAX &&
        BUDGET_PUSH(&machine->budget, machine->arguments, code->argument))
        machine->stack_size++;
    else
        budget_fail(&machine->budget, SHORTAGE_CAP);
    return move(machine, TRANSITION_C1, code->function);
}

static Transition evaluate_abstraction(Interpreter *machine, Tree *code) {
    /* F | λx.t | u:π | E | ▼   →m   F | t | π | [x←u]:E | ▼ */
    if (machine->stack_size > 0) {
        code->variable->state = LOCATION_SUBSTITUTED;
        code->variable->content = pop_stack(machine);
        return move(machine, TRANSITION_M, code->body);
    }
    /* F | λx.t | ε | E | ▼   →c2   x:F | t | ε | ▼x:E | ▼ */
    push_frame(machine, true, 0);
    code->variable->state = LOCATION_OPEN;
    code->variable->level = machine->open_scopes++;
    machine->piece = (Piece){.kind = PIECE_ABSTRACTION, .name = machine->names[code->name]};
    return move(machine, TRANSITION_C2, code->body);
}

static Transition evaluate_variable(Interpreter *machine, Tree *code) {
    /* F | x | π | E | ▼   →e   F | a copy of t with fresh binders | π | E | ▼   if E(x) = t */
    if (code->kind == CODE_VARIABLE && code->variable->state == LOCATION_SUBSTITUTED)
        return move(machine, TRANSITION_E, tree_heap_copy(&machine->heap, code->variable->content));
    /* F | x | π | E | ▼   →c3   F | x | π | E | ▲   if the scope of x is open */
    if (code->kind == CODE_VARIABLE)
        machine->piece = (Piece){.kind = PIECE_VARIABLE, .level = code->variable->level};
    else
        machine->piece = (Piece){.kind = PIECE_CONSTANT, .name = machine->names[code->name]};
    machine->piece.arity = machine->stack_size;
    return move(machine, TRANSITION_C3, NULL);
}

static Transition backtrack(Interpreter *machine) {
    /* F | t | u:π | E | ▲   →c6   (t,π):F | u | ε | E | ▼ */
    if (machine->stack_size > 0) {
        machine->code = pop_stack(machine);
        push_frame(machine, false, machine->stack_size);
        machine->stack_size = 0;
        return TRANSITION_C6;
    }
    FrameRun item = pop_frame(machine);
    /* x:F | t | ε | E | ▲   →c4   F | λx.t | ε | ▲x:E | ▲ */
    if (item.is_variable) {
        machine->open_scopes--;
        return TRANSITION_C4;
    }
    /* (t,π):F | u | ε | E | ▲   →c5   F | t u | π | E | ▲ */
    machine->stack_size = item.stack_size;
    return TRANSITION_C5;
}

static inline Outcome step(Interpreter *machine, Transition *transition) {
    Tree *code = machine->code;
    if (machine->budget.shortage)
        return OUTCOME_OUT_OF_MEMORY;
    if (!code && machine->stack_size == 0 && machine->frame.count == 0)
        return OUTCOME_FINISHED;
    if (machine->steps_left == 0)
        return OUTCOME_OUT_OF_STEPS;

    if (!code)
        *transition = backtrack(machine);
    else if (code->kind == CODE_APPLICATION)
        *transition = evaluate_application(machine, code);
    else if (code->kind == CODE_ABSTRACTION)
        *transition = evaluate_abstraction(machine, code);
    else
        *transition = evaluate_variable(machine, code);

    if (machine->budget.shortage)
        return OUTCOME_OUT_OF_MEMORY;
    machine->counts[*transition]++;
    machine->steps_left--;
    return OUTCOME_RUNNING;
}

Outcome interpreter_step(Interpreter *interpreter, Transition *transition) {
    return step(interpreter, transition);
}

/* For so few characters, putc is quicker than fputs. */
static void write_transition(Transition transition, FILE *out) {
    for (const char *letter = transition_name(transition); *letter; letter++)
        putc(*letter, out);
    putc('\n', out);
}

Outcome interpreter_run(Interpreter *interpreter, Piece *pieces, size_t capacity, size_t *count) {
    uint64_t enough = interpreter->heap.copied + WORK_PER_RUN;
    *count = 0;
    for (uint64_t steps = 0;
         steps + interpreter->heap.copied < enough && (!pieces || *count < capacity); steps++) {
        Transition transition;
        Outcome state = step(interpreter, &transition);
        if (state != OUTCOME_RUNNING)
            return state;
        if (interpreter->trace)
            write_transition(transition, interpreter->trace);
        if (pieces && (transition == TRANSITION_C2 || transition == TRANSITION_C3))
            pieces[(*count)++] = interpreter->piece;
    }
    return OUTCOME_RUNNING;
}

void interpreter_trace(Interpreter *interpreter, FILE *out) {
    interpreter->trace = out;
}

uint64_t interpreter_count(const Interpreter *interpreter, Transition transition) {
    return interpreter->counts[transition];
}

size_t interpreter_memory(const Interpreter *interpreter) {
    return interpreter->budget.used;
}
