/* Gives each body a label: check the heap and the stack, take the arguments, make the call. */
#include "codegen/lower/labels/labels.h"

#include "codegen/lower/labels/calls.h"

static void jump_if_above(Path *path, Operand a, Operand b, RuntimeSymbol label) {
    rarely_if(path, OP_IF_ABOVE, a, b);
    path_emit(path, OP_JUMP, symbol_address(label), number(0));
    end_if(path);
}

/* Pushes a frame that will memoize the thunk, if its code has credit; see
 * runtime/environment.c. */
static void start_thunk(Path *path, Word info) {
    Operand self = variable(VARIABLE_SELF), credit_at = number(info + INFO_FIELD(credit));
    Operand credit = path_load(path, credit_at, 0);
    path_emit(path, OP_IF_UNEQUAL, credit, number(0));
    path_emit(path, OP_STORE, credit_at, plus(credit, (Word)-1));
    path_write_frame(path, self);
    path_emit(path, OP_MOVE, number(FRAME_SIZE), number(0));
    path_emit(path, OP_STORE, number(AT_FLOOR), variable(VARIABLE_SP));
    path_emit(path, OP_STORE, self, number(info + INFO_EVALUATED));
    path_emit(path, OP_ELSE, number(0), number(0));
    path_emit(path, OP_STORE, self, number(info + INFO_SPENT));
    end_if(path);
    path->framed = FRAME_SIZE;
}

static void start_knot(Path *path, const Body *body) {
    Lowering *lowering = path->lowering;
    Activation *root = &lowering->root;
    for (uint32_t i = 0; i < body->arity; i++) {
        Atom parameter = {body->parameters[i], 0};
        lowering->carried[i] =
            parameter.entry->uses ? path_item(path, root, parameter).word : number(0);
    }
    unit_emit(lowering->statics.unit, (Instruction){.op = OP_LOOP, .detail = lowering->variables});
    if (!body->self->is_static) {
        path_learn(path, root, body->self, (Item){.word = root->address});
        root->address = address_of(path, root->address);
    }
}

Path open_label(Lowering *lowering, const Body *body, bool starts_thunk) {
    Unit *unit = lowering->statics.unit;
    Path path = {.lowering = lowering};
    lowering->root = (Activation){body, .address = variable(VARIABLE_SELF)};
    lowering->variables = FIRST_TEMPORARY;
    lowering->pays_toll = lowering->loops = false;

    Operand limit = path_load(&path, number(0), AT_LIMIT);
    jump_if_above(&path, variable(VARIABLE_HP), limit, SYMBOL_COLLECT);
    lowering->checked = unit->instructions.count;
    if (body->arity)
        jump_if_above(&path, load_floor(&path), floor_under(&path, body->arity), SYMBOL_UNDERFLOW);
    if (starts_thunk)
        start_thunk(&path, statics_info(&lowering->statics, body));
    take_parameters(&path, &lowering->root);
    lowering->loop = unit->instructions.count;
    if (body->self)
        start_knot(&path, body);
    if (body->shares)
        path_share(&path);
    return path;
}

static void drop_instructions(Unit *unit, size_t first, size_t count) {
    unit->instructions.count -= count;
    memmove(unit->instructions.items + first, unit->instructions.items + first + count,
            (unit->instructions.count - first) * sizeof(Instruction));
}

void close_label(Lowering *lowering) {
    path_forget(lowering, 0);
    if (lowering->root.body->self && !lowering->loops)
        drop_instructions(lowering->statics.unit, lowering->loop, 1);
    if (!lowering->pays_toll)
        drop_instructions(lowering->statics.unit, 0, lowering->checked);
}

static void lower_label(Lowering *lowering, const Body *body) {
    Path path = open_label(lowering, body, body->kind == KIND_THUNK);
    lower_call(&path, &lowering->root);
    close_label(lowering);
    unit_define(lowering->statics.unit, statics_label(&lowering->statics, body),
                lowering->variables);
}

ImageFields lower_labels(Unit *unit, const Fused *fused, LowerState *state) {
    Lowering lowering = {.statics = statics_open(unit, fused, state->first_address),
                         .state = state,
                         .counting = unit->options.counts,
                         .latest = POOL_NEW(&unit->pool, uint32_t, fused->entries.count)};
    note_shapes(&state->shapes, fused);
    Statics *statics = &lowering.statics;
    const Body *first = fused->bodies.items[BODY_ROOT];
    Word root = fused->fragment->is_block ? statics_info(statics, first)
                                          : statics_entry(statics, first->entry);
    for (const Body *body = statics_next(statics); body; body = statics_next(statics))
        lower_label(&lowering, body);
    return statics_close(statics, root);
}
