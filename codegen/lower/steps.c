/* Each position makes its transition and goes on to the next. A label of -O0, a step, starts
 * wherever an exponential step or backtracking can arrive: at the root and at each argument. */
#include "codegen/lower/steps.h"

typedef struct {
    Position position;
    size_t symbol;
} StepStart;

typedef ARRAY(StepStart) StepStarts;

static Operand step_at(Unit *unit, const CodeTable *table, StepStarts *waiting, Position position) {
    size_t symbol = unit_declare(unit, TYPE_STEP, "step", table, position);
    POOL_PUSH(unit->pool, *waiting, (StepStart){position, symbol});
    return symbol_address(symbol);
}

static void call_runtime(Unit *unit, uint32_t target, RuntimeSymbol function, Position position,
                         Operand step) {
    unit_emit(unit, (Instruction){OP_CALL, target, function, .a = number(position), .b = step});
}

static void jump_to_step(Unit *unit, Operand step) {
    unit_emit(unit, (Instruction){OP_JUMP, .a = step});
}

static void lower_step(Unit *unit, const CodeTable *table, StepStarts *waiting, Position start) {
    Position end = start + MAX_STEP_POSITIONS;
    for (Position p = start; p < end; p++) {
        unit_emit(unit, (Instruction){.op = OP_POSITION, .detail = p});
        if (code_kind(table, p) == CODE_APPLICATION) {
            call_runtime(unit, VARIABLE_NONE, SYMBOL_APPLICATION, code_link(table, p),
                         step_at(unit, table, waiting, code_link(table, p)));
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            call_runtime(unit, VARIABLE_NONE, SYMBOL_ABSTRACTION, p, number(0));
        } else {
            call_runtime(unit, FIRST_TEMPORARY, SYMBOL_VARIABLE, p, number(0));
            jump_to_step(unit, variable(FIRST_TEMPORARY));
            return;
        }
    }
    Operand rest = step_at(unit, table, waiting, end);
    call_runtime(unit, FIRST_TEMPORARY, SYMBOL_MUST_PAUSE, end, rest);
    unit_emit(unit, (Instruction){OP_IF_UNEQUAL, .detail = TEST_HEAP_FULL,
                                  .a = variable(FIRST_TEMPORARY)});
    jump_to_step(unit, symbol_address(SYMBOL_PAUSE));
    unit_emit(unit, (Instruction){.op = OP_END});
    jump_to_step(unit, rest);
}

Image steps_lower(Unit *unit, const CodeTable *table) {
    StepStarts waiting = {0};
    Descriptor *first = POOL_NEW(unit->pool, Descriptor, 1);
    first->offset = step_at(unit, table, &waiting, 0).number;
    while (waiting.count) {
        StepStart start = ARRAY_POP(waiting);
        lower_step(unit, table, &waiting, start.position);
        unit_define(unit, start.symbol, FIRST_TEMPORARY + 1);
    }
    return (Image){.descriptors = first, .descriptor_count = 1};
}
