/* The code generator as a list of passes. */
#include "codegen/lower.h"

#include "codegen/lower/labels.h"
#include "codegen/lower/steps.h"

enum {
    NODE_BUDGET = 50000,       /* positions that one compile turns into fused code */
    SPARE_INSTRUCTIONS = 6000, /* that branches for encoded data may add */
    SINGLE_PART = 400,         /* instructions that are not worth a second compiler */
    PART_SIZE = 16000,
    OPTIMIZED_SIZE = 250000 /* past it the back end would need more than ten seconds */
};

static TermCode lower_term(Unit *unit, const CodeTable *table, uint32_t *budget, size_t *spare) {
    if (unit->options.level == 0)
        return lower_steps(unit, table);
    /* For tests: so many positions of each term, to mix compiled code with the table walker. */
    const char *few = getenv("LAMC_TERM_BUDGET");
    Survey sites = survey(&unit->pool, table, few ? (uint32_t)strtoul(few, NULL, 10) : *budget);
    Fused fused = fuse(&unit->pool, &sites, unit->options.level == 2);
    find_captures(&unit->pool, &fused, unit->options.counts);
    *budget -= sites.compiled < *budget ? sites.compiled : *budget;
    unit->summary.table_nodes += table->size - sites.compiled;
    return lower_labels(unit, table, &fused, spare);
}

static Operand lower_names(Unit *unit, const CodeTable *table) {
    size_t size = 0;
    for (uint32_t i = 0; i < table->name_count; i++)
        size += strlen(table->names[i]) + 1;
    char *text = POOL_NEW(&unit->pool, char, size + 1), *end = text;
    for (uint32_t i = 0; i < table->name_count; i++)
        end = stpcpy(end, table->names[i]) + 1;
    return unit_bytes(unit, TYPE_TEXT, "names", text, size);
}

static void add_fields(Unit *unit, Fields *fields, const Operand *more, size_t count) {
    for (size_t i = 0; i < count; i++)
        POOL_PUSH(&unit->pool, *fields, more[i]);
}

static Operand lower_terms(Unit *unit, const Terms *terms) {
    uint32_t budget = NODE_BUDGET;
    size_t spare = SPARE_INSTRUCTIONS;
    Fields fields = {0};
    Operand names = number(0);
    for (size_t i = 0; i < terms->count; i++) {
        const CodeTable *table = &terms->tables[i];
        TermCode code = lower_term(unit, table, &budget, &spare);
        if (!i || table->names != table[-1].names || table->name_count != table[-1].name_count)
            names = lower_names(unit, table);
        const Operand term[] = {unit_bytes(unit, TYPE_NODES, "nodes", table->nodes, table->size),
                                number(table->size),
                                names,
                                number(table->name_count),
                                code.start,
                                code.root,
                                code.end,
                                code.descriptors,
                                code.descriptor_count,
                                code.statics,
                                code.static_words,
                                code.binders,
                                code.cuts,
                                code.cut_count};
        _Static_assert(sizeof term / sizeof *term == sizeof(CompiledTerm) / sizeof(Word),
                       "a field for each word");
        add_fields(unit, &fields, term, sizeof term / sizeof *term);
        unit->summary.nodes += table->size;
    }
    return unit_fields(unit, TYPE_TERMS, "terms", &fields);
}

static void lower_program(Unit *unit, const Terms *terms) {
    Operand compiled = lower_terms(unit, terms);
    const Operand program[] = {number((Word)unit->options.level),
                               number(unit->options.counts),
                               number(terms->count),
                               number(0),
                               compiled,
                               unit_bytes(unit, TYPE_BYTES, "rest", terms->rest, terms->rest_size),
                               number(terms->rest_size)};
    _Static_assert(sizeof program / sizeof *program == sizeof(Program) / sizeof(Word),
                   "a field for each word");
    Fields fields = {0};
    add_fields(unit, &fields, program, sizeof program / sizeof *program);
    unit_fields(unit, TYPE_PROGRAM, "program", &fields);
}

/* Roughly what a back end spends on a symbol, in instructions. */
static size_t symbol_weight(const Symbol *symbol) {
    enum { LABEL_WEIGHT = 10, ITEMS_PER_INSTRUCTION = 200 };
    return is_code(symbol) ? LABEL_WEIGHT + symbol->count : symbol->count / ITEMS_PER_INSTRUCTION;
}

/* Parts of about the same weight, and an even number of them, whatever machine this is. */
static void divide_into_parts(Unit *unit) {
    size_t total = 1, code = 0, before = 0;
    for (size_t i = RUNTIME_SYMBOLS; i < unit->symbols.count; i++) {
        const Symbol *symbol = &unit->symbols.items[i];
        total += symbol_weight(symbol);
        code += is_code(symbol) ? symbol_weight(symbol) : 0;
    }
    size_t parts = total < SINGLE_PART ? 1 : 2 + total / (2 * (size_t)PART_SIZE) * 2;
    for (size_t i = RUNTIME_SYMBOLS; i < unit->symbols.count; i++) {
        unit->symbols.items[i].part = before * parts / total;
        before += symbol_weight(&unit->symbols.items[i]);
    }
    unit->summary.parts = ARRAY_LAST(unit->symbols).part + 1;
    unit->summary.effort = unit->options.level > 0 && code <= OPTIMIZED_SIZE;
}

static bool run_passes(Unit *unit, const Terms *terms) {
    if (setjmp(unit->pool.exhausted))
        return false;
    unit_start(unit);
    lower_program(unit, terms);
    divide_into_parts(unit);
    return true;
}

Unit *lower(const Terms *terms, const LowerOptions *options) {
    Unit *unit = calloc(1, sizeof *unit);
    if (!unit)
        return NULL;
    unit->options = *options;
    unit->pool.arena = arena_open();
    if (unit->pool.arena && run_passes(unit, terms))
        return unit;
    unit_free(unit);
    return NULL;
}

void unit_free(Unit *unit) {
    arena_close(unit->pool.arena);
    free(unit);
}

UnitSummary unit_summary(const Unit *unit) {
    return unit->summary;
}
