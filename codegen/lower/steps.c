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

static void call_transition(Unit *unit, RuntimeSymbol function, Position position, Operand label) {
    unit_emit(unit,
              (Instruction){.op = OP_CALL, .detail = function, .a = number(position), .b = label});
}

static void lower_step(Unit *unit, const CodeTable *table, StepStarts *waiting, Position start) {
    for (Position p = start; p < start + MAX_STEP_POSITIONS; p++) {
        unit_emit(unit, (Instruction){.op = OP_POSITION, .detail = p});
        if (code_kind(table, p) == CODE_APPLICATION) {
            call_transition(unit, SYMBOL_APPLICATION, code_link(table, p),
                            step_at(unit, table, waiting, code_link(table, p)));
        } else if (code_kind(table, p) == CODE_ABSTRACTION) {
            call_transition(unit, SYMBOL_ABSTRACTION, p, number(0));
        } else {
            call_transition(unit, SYMBOL_VARIABLE, p, number(0));
            return;
        }
    }
    call_transition(unit, SYMBOL_PROCEED, start + MAX_STEP_POSITIONS,
                    step_at(unit, table, waiting, start + MAX_STEP_POSITIONS));
}

Operand steps_lower(Unit *unit, const CodeTable *table) {
    StepStarts waiting = {0};
    Operand first = step_at(unit, table, &waiting, 0);
    while (waiting.count) {
        StepStart start = ARRAY_POP(waiting);
        lower_step(unit, table, &waiting, start.position);
        unit_define(unit, start.symbol, FIRST_TEMPORARY);
    }
    return first;
}
