/* A label checks the heap and the stack, takes its arguments, and makes its body's call. */
#include "codegen/lower/labels/labels.h"

#include "codegen/lower/labels/calls.h"

static void jump_if_above(Path *path, Operand a, Operand b, RuntimeSymbol label) {
    begin_if(path, label == SYMBOL_COLLECT ? TEST_HEAP_FULL : TEST_TOO_FEW_ARGUMENTS, OP_IF_ABOVE,
             a, b);
    path_emit(path, OP_JUMP, symbol_address(label), number(0));
    end_if(path);
}

/* A thunk is memoized if its code has credit, and otherwise marked as used (runtime/environment.c).
 */
static void start_thunk(Path *path, Word info) {
    Operand self = variable(VARIABLE_SELF),
            credit_at = plus_named(number(info), NAMED_FIELD_CREDIT);
    Operand credit = path_load(path, credit_at, 0);
    begin_if(path, TEST_MEMOIZES, OP_IF_UNEQUAL, credit, number(0));
    path_emit(path, OP_STORE, credit_at, plus(credit, (Word)-1));
    path_push_update_frame(path, info, self, true);
    path_emit(path, OP_ELSE, number(0), number(0));
    path_emit(path, OP_STORE, self, plus_named(number(info), NAMED_INFO_USED));
    end_if(path);
    path->framed = FRAME_SIZE;
}

static void start_knot(Path *path, const Body *body) {
    LabelLowering *lowering = path->lowering;
    Activation *root = &lowering->root;
    for (uint32_t i = 0; i < body->arity; i++) {
        Atom parameter = {body->parameters[i], 0};
        lowering->carried[i] =
            parameter.entry->uses ? path_value(path, root, parameter).word : number(0);
    }
    unit_emit(lowering->statics.unit, (Instruction){.op = OP_LOOP, .detail = lowering->variables});
    if (!body->self->is_static) {
        path_learn(path, root, body->self, (PathValue){.word = root->address});
        root->address = address_of(path, root->address);
    }
}

Path labels_open(LabelLowering *lowering, const Body *body) {
    Unit *unit = lowering->statics.unit;
    Path path = {.lowering = lowering};
    lowering->root = (Activation){body, .address = variable(VARIABLE_SELF)};
    lowering->variables = FIRST_TEMPORARY;
    lowering->advances_hp = lowering->loops = false;

    Operand limit = load_field(&path, number(0), NAMED_AT_LIMIT);
    jump_if_above(&path, variable(VARIABLE_HP), limit, SYMBOL_COLLECT);
    lowering->checked = unit->instructions.count;
    return path;
}

void labels_check_arguments(Path *path) {
    uint32_t arity = path->lowering->root.body->arity;
    if (arity)
        jump_if_above(path, load_floor(path), floor_under(path, arity), SYMBOL_UNDERFLOW);
}

void labels_enter(Path *path, bool starts_thunk) {
    LabelLowering *lowering = path->lowering;
    const Body *body = lowering->root.body;
    if (starts_thunk)
        start_thunk(path, statics_info(&lowering->statics, body));
    calls_take_parameters(path, &lowering->root);
    lowering->loop = lowering->statics.unit->instructions.count;
    if (body->self)
        start_knot(path, body);
    if (body->shares)
        path_share(path);
}

static void drop_instructions(Unit *unit, size_t first, size_t count) {
    unit->instructions.count -= count;
    memmove(unit->instructions.items + first, unit->instructions.items + first + count,
            (unit->instructions.count - first) * sizeof(Instruction));
}

void labels_close(LabelLowering *lowering) {
    path_forget(lowering, 0);
    if (lowering->root.body->self && !lowering->loops)
        drop_instructions(lowering->statics.unit, lowering->loop, 1);
    if (!lowering->advances_hp)
        drop_instructions(lowering->statics.unit, 0, lowering->checked);
}

static void lower_label(LabelLowering *lowering, const Body *body) {
    Path path = labels_open(lowering, body);
    labels_check_arguments(&path);
    labels_enter(&path, body->kind == KIND_THUNK);
    calls_lower(&path, &lowering->root);
    /* The sampler sees a direct jump by the heap check that it leads to. Constructors, which are
     * hot and seldom jumped to directly, do without. */
    lowering->advances_hp |= !body->shape;
    labels_close(lowering);
    unit_define(lowering->statics.unit, statics_label(&lowering->statics, body),
                lowering->variables);
}

Image labels_lower(Unit *unit, const Fused *fused, LowerState *state) {
    LabelLowering lowering = {.statics = statics_open(unit, fused, state->first_address),
                              .state = state,
                              .counting = unit->options.counts,
                              .latest = POOL_NEW(unit->pool, uint32_t, fused->entries.count)};
    cases_note_shapes(&state->shapes, fused);
    Statics *statics = &lowering.statics;
    const Body *first = fused->bodies.items[BODY_ROOT];
    Word root = fused->fragment->is_block ? statics_info(statics, first)
                                          : statics_entry(statics, first->entry);
    for (const Body *body = statics_next(statics); body; body = statics_next(statics))
        lower_label(&lowering, body);
    return statics_close(statics, root);
}
