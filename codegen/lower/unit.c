/* Builds the lowered form. */
#include "codegen/lower/unit.h"

#include <stdio.h>

#define NAME_OF(constant) [NAMED_##constant] = {#constant, constant}

const struct NumberName number_names[] = {
    NAME_OF(AT_LIMIT), NAME_OF(AT_FLOOR),     NAME_OF(FIELD_SHAPE), NAME_OF(FIELD_M),
    NAME_OF(FIELD_E),  NAME_OF(FIELD_CREDIT), NAME_OF(INFO_USED),   NAME_OF(INFO_EVALUATED),
    NAME_OF(FRAME_M),  NAME_OF(FRAME_E),      NAME_OF(FRAME_FLOOR), NAME_OF(FRAME_ENTRY)};

void unit_start(Unit *unit) {
    static const Symbol runtime[RUNTIME_SYMBOLS] = {
        [SYMBOL_COLLECT] = {.type = TYPE_LABEL, .role = "lamc_collect"},
        [SYMBOL_UNDERFLOW] = {.type = TYPE_LABEL, .role = "lamc_underflow"},
        [SYMBOL_BACKTRACK] = {.type = TYPE_LABEL, .role = "lamc_backtrack"},
        [SYMBOL_PAUSE] = {.type = TYPE_STEP, .role = "lamc_pause"},
        [SYMBOL_EXTEND] = {.type = TYPE_FUNCTION, .role = "lamc_extend", .parameters = 4},
        [SYMBOL_FIND] = {.type = TYPE_FUNCTION,
                         .role = "lamc_find",
                         .parameters = 2,
                         .has_result = true},
        [SYMBOL_APPLICATION] = {.type = TYPE_FUNCTION, .role = "lamc_application", .parameters = 2},
        [SYMBOL_ABSTRACTION] = {.type = TYPE_FUNCTION, .role = "lamc_abstraction", .parameters = 1},
        [SYMBOL_VARIABLE] = {.type = TYPE_FUNCTION,
                             .role = "lamc_variable",
                             .parameters = 1,
                             .has_result = true},
        [SYMBOL_MUST_PAUSE] = {
            .type = TYPE_FUNCTION, .role = "lamc_must_pause", .parameters = 2, .has_result = true}};
    for (size_t i = 0; i < RUNTIME_SYMBOLS; i++)
        POOL_PUSH(unit->pool, unit->symbols, runtime[i]);
}

void unit_emit(Unit *unit, Instruction instruction) {
    POOL_PUSH(unit->pool, unit->instructions, instruction);
}

static size_t add_symbol(Unit *unit, Symbol symbol) {
    POOL_PUSH(unit->pool, unit->symbols, symbol);
    return unit->symbols.count - 1;
}

size_t unit_declare(Unit *unit, SymbolType type, const char *role, const CodeTable *table,
                    Position position) {
    return add_symbol(unit,
                      (Symbol){.role = role, .type = type, .table = table, .position = position});
}

/* An assignment to a temporary that no later instruction names is dead, unless a loop carries it.
 */
static void drop_dead_assignments(Unit *unit, uint32_t variables) {
    for (unit->needed.count = 0; unit->needed.count < variables;)
        POOL_PUSH(unit->pool, unit->needed, unit->needed.count < FIRST_TEMPORARY);
    Instruction *first = unit->instructions.items, *end = first + unit->instructions.count;
    Instruction *kept = end;
    uint32_t carried = 0;
    for (const Instruction *next = first; next < end; next++) {
        carried = next->op == OP_LOOP ? next->detail : carried;
        unit->needed.items[next->a.variable] |= next->a.variable < carried;
        unit->needed.items[next->b.variable] |= next->b.variable < carried;
    }
    for (const Instruction *next = end; next > first;) {
        next--;
        if (!unit->needed.items[next->target])
            continue;
        unit->needed.items[next->a.variable] = unit->needed.items[next->b.variable] = true;
        *--kept = *next;
    }
    unit->instructions.count = (size_t)(end - kept);
    if (kept != first)
        memmove(first, kept, unit->instructions.count * sizeof *kept);
}

/* Marks the assignments that a text can fold into the instruction after them. */
static void find_subexpressions(Unit *unit, uint32_t variables) {
    enum { MOST_IN_A_ROW = 4 };
    unit->mentions.count = 0;
    POOL_EXTEND(unit->pool, unit->mentions, variables);
    uint32_t *mentions = unit->mentions.items, in_a_row = 0;
    Instruction *first = unit->instructions.items, *end = first + unit->instructions.count;
    for (const Instruction *next = first; next < end; next++) {
        mentions[next->target]++;
        mentions[next->a.variable]++;
        mentions[next->b.variable]++;
    }
    for (Instruction *next = first; next + 1 < end; next++) {
        uint32_t target = next->target;
        next->is_subexpression = target >= FIRST_TEMPORARY && mentions[target] == 2 &&
                                 in_a_row < MOST_IN_A_ROW && next[1].op != OP_ARGUMENTS &&
                                 (next[1].a.variable == target || next[1].b.variable == target);
        in_a_row = next->is_subexpression ? in_a_row + 1 : 0;
    }
}

void unit_define(Unit *unit, size_t symbol, uint32_t variables) {
    give_up_if_stopped(unit->pool);
    drop_dead_assignments(unit, variables);
    if (!unit->emit_label)
        find_subexpressions(unit, variables);
    Symbol *label = &unit->symbols.items[symbol];
    label->count = unit->instructions.count;
    label->instructions = unit->instructions.items;
    label->variables = variables;
    unit->instructions.count = 0;
    if (unit->emit_label)
        unit->emit_label(unit, symbol);
    else
        label->instructions = memcpy(POOL_NEW(unit->pool, Instruction, label->count),
                                     label->instructions, label->count * sizeof(Instruction));
}

static Operand add_array(Unit *unit, Symbol symbol, const char *role) {
    symbol.role = role;
    return symbol.count ? symbol_address(add_symbol(unit, symbol)) : number(0);
}

Operand unit_bytes(Unit *unit, SymbolType type, const char *role, const void *bytes, size_t count) {
    return add_array(unit, (Symbol){.type = type, .count = count, .bytes = bytes}, role);
}

Operand unit_fields(Unit *unit, SymbolType type, const char *role, const Fields *fields) {
    return add_array(unit, (Symbol){.type = type, .count = fields->count, .fields = fields->items},
                     role);
}

size_t unit_array_size(const Symbol *array) {
    size_t element = array->type == TYPE_NODES         ? sizeof(CodeNode)
                     : array->type == TYPE_WORDS       ? sizeof(Word)
                     : array->type == TYPE_DESCRIPTORS ? sizeof(Descriptor)
                                                       : 1;
    return array->count * element + (array->type == TYPE_TEXT);
}

/* The number makes the name unique, as a position may have several labels. */
SymbolName unit_symbol_name(const Unit *unit, size_t symbol) {
    const Symbol *named = &unit->symbols.items[symbol];
    SymbolName name = {PROGRAM_SYMBOL};
    if (symbol < RUNTIME_SYMBOLS)
        snprintf(name.text, sizeof name.text, "%s", named->role);
    else if (is_code(named))
        snprintf(name.text, sizeof name.text, "at%u_%zu", named->position, symbol);
    else if (named->type != TYPE_PROGRAM)
        snprintf(name.text, sizeof name.text, "%s_%zu", named->role, symbol);
    return name;
}
