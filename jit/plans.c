/* Cuts a code table into blocks, and plans each from the innermost outwards. */
#include "jit/plans.h"

#include "frontend/free_variables.h"
#include "jit/plan_reuse.h"

enum { MAX_ARGUMENTS = 16, PLAN_WORDS = sizeof(Plan) / sizeof(uint32_t) };

/* The positions of a block's parts. The operands are in the order of a Plan's. */
typedef struct {
    Position start;
    uint32_t arity, count;
    Position operands[MAX_ARGUMENTS + 1];
} BlockShape;

/* A planned block, until the block around it is planned too. */
typedef struct {
    uint32_t plan, count;
    uint32_t variables[KEPT_VARIABLES];
} PlannedBlock;

typedef struct {
    Plans *plans;
    const CodeTable *table;
    PlannedBlock inner[MAX_ARGUMENTS + 1]; /* the current block's, by operand */
    ARRAY(uint32_t) waiting; /* PlannedBlock blocks, packed, each with its count on top */
    PlanReuse reuse;         /* it has no table if no plan is to be reused */
} Planner;

static bool is_leaf_code(const CodeTable *table, Position position) {
    return code_kind(table, position) == CODE_VARIABLE ||
           code_kind(table, position) == CODE_CONSTANT;
}

static void find_block_shape(const CodeTable *table, Position start, BlockShape *shape) {
    Position p = start;
    while (p - start < MAX_ARITY && code_kind(table, p) == CODE_ABSTRACTION)
        p++;
    shape->start = start;
    shape->arity = p - start;
    shape->count = 0;
    for (; shape->count < MAX_ARGUMENTS && code_kind(table, p) == CODE_APPLICATION; p++)
        shape->operands[shape->count++] = code_link(table, p);
    shape->operands[shape->count++] = p;
}

static uint32_t variable_operand(const BlockShape *shape, const PlannedBlock *block,
                                 Position binder) {
    bool wide = block->count > MAX_CAPTURES;
    if (binder >= shape->start) {
        uint32_t slot = (wide ? 1 : block->count) + shape->arity - 1 - (binder - shape->start);
        return slot << OPERAND_BITS | OPERAND_SLOT;
    }
    return wide ? binder << OPERAND_BITS | OPERAND_SHARED
                : sorted_set_rank((SortedSet){block->variables, block->count}, binder)
                          << OPERAND_BITS |
                      OPERAND_SLOT;
}

static uint32_t *write_closure(uint32_t *word, const BlockShape *shape, const PlannedBlock *block,
                               const PlannedBlock *inner) {
    bool wide = inner->count > MAX_CAPTURES;
    *word++ = (wide ? 1 : inner->count) << OPERAND_BITS | OPERAND_CLOSURE;
    *word++ = inner->plan;
    if (wide)
        *word++ = RENAMING_SLOT << OPERAND_BITS | OPERAND_SLOT;
    for (uint32_t i = 0; !wide && i < inner->count; i++)
        *word++ = variable_operand(shape, block, inner->variables[i]);
    return word;
}

static void take_planned(Planner *planner, PlannedBlock *block) {
    block->count = ARRAY_POP(planner->waiting);
    block->plan = ARRAY_POP(planner->waiting);
    planner->waiting.count -= block->count;
    memcpy(block->variables, planner->waiting.items + planner->waiting.count,
           block->count * sizeof(uint32_t));
}

/* Takes the blocks among the operands, of which the first is on top. Gives whether one is wide. */
static bool take_inner_blocks(Planner *planner, const BlockShape *shape) {
    bool shares = false;
    for (uint32_t i = shape->count; i--;)
        if (!is_leaf_code(planner->table, shape->operands[i])) {
            take_planned(planner, &planner->inner[i]);
            shares |= planner->inner[i].count > MAX_CAPTURES;
        }
    return shares;
}

static bool plan_block(Planner *planner, Position start, SortedSet variables) {
    enum { MOST = PLAN_WORDS + MAX_CAPTURES + (MAX_ARGUMENTS + 1) * (2 + MAX_CAPTURES) };
    Plans *plans = planner->plans;
    const CodeTable *table = planner->table;
    if (plans->words.count > UINT32_MAX - MOST ||
        !ARRAY_RESERVE(plans->words, plans->words.count + MOST) ||
        !ARRAY_RESERVE(planner->waiting, planner->waiting.count + KEPT_VARIABLES + 2))
        return false;
    BlockShape shape;
    find_block_shape(table, start, &shape);
    PlannedBlock block = {.plan = (uint32_t)plans->words.count, .count = variables.count};
    for (uint32_t i = 0; i < variables.count; i++)
        block.variables[i] = variables.items[i];
    const PlannedBlock *inner = planner->inner;
    bool shares = take_inner_blocks(planner, &shape);
    bool wide = block.count > MAX_CAPTURES;

    uint32_t size = shape.arity + shape.count - 1;
    for (uint32_t i = 0; i < shape.count; i++)
        size += is_leaf_code(table, shape.operands[i]) ? 1 : plans_at(plans, inner[i].plan)->size;
    Plan *plan = plans_at(plans, block.plan);
    *plan = (Plan){.size = size,
                   .position = start,
                   .arity = (uint8_t)shape.arity,
                   .captures = (uint8_t)(wide ? 1 : block.count),
                   .arguments = (uint8_t)(shape.count - 1),
                   .wide = wide,
                   .shares = shares};
    uint32_t *word = plan->operands;
    for (uint32_t i = 0; shares && !wide && i < block.count; i++)
        *word++ = block.variables[i];
    for (uint32_t i = 0; i < shape.count; i++) {
        Position operand = shape.operands[i];
        if (code_kind(table, operand) == CODE_VARIABLE)
            *word++ = variable_operand(&shape, &block, code_link(table, operand));
        else if (code_kind(table, operand) == CODE_CONSTANT)
            *word++ = code_link(table, operand) << OPERAND_BITS | OPERAND_CONSTANT;
        else
            word = write_closure(word, &shape, &block, &inner[i]);
    }
    plans->words.count = (size_t)(word - plans->words.items);
    if (planner->reuse.by_hash && !wide && !shares)
        block.plan = plan_reuse_find(&planner->reuse, plans, block.plan);

    for (uint32_t i = 0; i < block.count; i++)
        planner->waiting.items[planner->waiting.count++] = block.variables[i];
    planner->waiting.items[planner->waiting.count++] = block.plan;
    planner->waiting.items[planner->waiting.count++] = block.count;
    return true;
}

static bool plan_table(Planner *planner, size_t max_bytes, uint32_t *plan) {
    const CodeTable *table = planner->table;
    bool *starts = calloc(table->size, sizeof *starts);
    if (!starts)
        return false;
    starts[0] = true;
    for (Position p = 0; p < table->size; p++) {
        if (!starts[p])
            continue;
        BlockShape shape;
        find_block_shape(table, p, &shape);
        for (uint32_t i = 0; i < shape.count; i++)
            starts[shape.operands[i]] |= !is_leaf_code(table, shape.operands[i]);
    }
    Budget budget = {.cap = SIZE_MAX};
    FreeVariableScan scan = {table, table->size, KEPT_VARIABLES, .budget = &budget};
    bool fits = true;
    while (fits && scan.position && (fits = free_variables_step(&scan))) {
        *plan = (uint32_t)planner->plans->words.count;
        fits = !starts[scan.position] ||
               (plan_block(planner, scan.position, free_variables_current(&scan)) &&
                plans_bytes(planner->plans) <= max_bytes);
    }
    BUDGET_FREE(&budget, scan.stack);
    free(starts);
    ARRAY_FREE(planner->waiting);
    return fits;
}

bool plans_add(Plans *plans, const CodeTable *table, PlanOptions options, uint32_t *plan) {
    Planner planner = {
        .plans = plans, .table = table, .reuse = {table, .ignores_names = options.ignores_names}};
    bool fits = (!options.reuses || plan_reuse_open(&planner.reuse)) &&
                ARRAY_PUSH(plans->tables, (PlannedTable){*table, (uint32_t)plans->words.count}) &&
                plan_table(&planner, options.max_bytes, plan);
    free(planner.reuse.by_hash);
    return fits;
}

void plans_free(Plans *plans) {
    ARRAY_FREE(plans->tables);
    ARRAY_FREE(plans->words);
}

const CodeTable *plans_table(const Plans *plans, uint32_t plan) {
    const PlannedTable *first = plans->tables.items;
    for (size_t count = plans->tables.count; count > 1; count -= count / 2)
        first += first[count / 2].first_plan <= plan ? count / 2 : 0;
    return &first->table;
}
