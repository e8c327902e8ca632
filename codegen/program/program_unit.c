/* Lowers a program's terms, adds their tables, and divides the whole into parts. */
#include "codegen/program_unit.h"

#include "codegen/lower/lower.h"
#include "codegen/lower/steps.h"
#include "codegen/native.h"
#include "runtime/abi.h"

enum {
    NATIVE_NODES = 4000,       /* past it, a back end takes seconds and its code is no faster */
    NODE_BUDGET = 50000,       /* past it, a back end takes too long in any case */
    TERM_BUDGET = 1000,        /* so many are small, and most of them will be short runs */
    SPARE_INSTRUCTIONS = 6000, /* that branches for encoded data may add */
    SINGLE_PART = 400,         /* instructions that are not worth a second compiler */
    PART_SIZE = 16000,
    OPTIMIZED_SIZE = 250000 /* past it the back end would need more than ten seconds */
};

static void add_fields(Unit *unit, Fields *fields, const void *structure, size_t size) {
    for (size_t i = 0; i < size / sizeof(Operand); i++)
        POOL_PUSH(&unit->pool, *fields, ((const Operand *)structure)[i]);
}

static Operand lower_terms(Unit *unit, const Terms *terms) {
    size_t spare = SPARE_INSTRUCTIONS;
    Fields fields = {0};
    for (size_t i = 0; i < terms->count; i++) {
        struct {
            Operand start;
            ImageFields image;
        } term = {0};
        _Static_assert(sizeof term / sizeof(Operand) == sizeof(CompiledTerm) / sizeof(Word),
                       "a field for each word");
        if (unit->options.level == 0) {
            term.start = lower_steps(unit, &terms->tables[i]);
        } else {
            Fragment *fragment = POOL_NEW(&unit->pool, Fragment, 1);
            fragment->table = terms->tables[i];
            LowerState state = {.first_address = PROGRAM_BASE, .spare = spare};
            term.image = lower_fragment(unit, fragment, &state);
            spare = state.spare;
        }
        add_fields(unit, &fields, &term, sizeof term);
    }
    return unit_fields(unit, TYPE_TERMS, "terms", &fields);
}

static void pack_terms(ProgramUnit *program, const Terms *terms) {
    for (size_t i = 0; i < terms->count; i++) {
        const CodeTable *table = &terms->tables[i];
        bool same_names =
            i && table->names == table[-1].names && table->name_count == table[-1].name_count;
        uint64_t line = terms->lines ? terms->lines[i] : 0;
        if (!packed_terms_add(&program->packed, table, line, same_names))
            pool_exhausted(&program->unit.pool);
    }
}

static Operand spell_natively(Unit *unit, const CodeTable *table) {
    Native *native = native_of_term(table, unit->options);
    size_t size = native ? native->bytes : 0;
    const void *bytes = native ? arena_copy(unit->pool.arena, native, size) : NULL;
    free(native);
    return unit_bytes(unit, TYPE_NATIVE, "native", bytes, bytes ? size : 0);
}

/* Sets the one or the other, or neither if the terms are to stay as tables. */
static void lower_code(ProgramUnit *program, const Terms *terms, bool executable, Operand *compiled,
                       Operand *native) {
    Unit *unit = &program->unit;
    const char *few = getenv("LAMC_TERM_BUDGET"); /* for tests */
    uint64_t nodes = program->nodes, budget = few ? strtoull(few, NULL, 10) : NODE_BUDGET;
    if (unit->options.level && NATIVE_CODE_RUNS && executable && terms->count == 1 && !few &&
        nodes > NATIVE_NODES && nodes <= NATIVE_MOST_NODES)
        *native = spell_natively(unit, terms->tables);
    if (native->variable)
        return;
    if (unit->options.level && (terms->count > TERM_BUDGET || nodes > budget))
        program->table_nodes = nodes;
    else
        *compiled = lower_terms(unit, terms);
}

static void lower_program(ProgramUnit *program, const Terms *terms, bool executable) {
    Unit *unit = &program->unit;
    for (size_t i = 0; i < terms->count; i++)
        program->nodes += terms->tables[i].size;

    /* In the order of Program's members. The runtime fills in the tables and lines. */
    Operand whole[sizeof(Program) / sizeof(Word)] = {
        number((Word)unit->options.level), number(unit->options.counts), number(terms->count)};
#define PROGRAM_FIELD(member) whole[offsetof(Program, member) / sizeof(Word)]
    lower_code(program, terms, executable, &PROGRAM_FIELD(terms), &PROGRAM_FIELD(native));
    pack_terms(program, terms);
    const PackedTerms *packed = &program->packed;
    PROGRAM_FIELD(packed) =
        unit_bytes(unit, TYPE_NODES, "tables", packed->words.items, packed->words.count);
    /* The last name's zero byte is the one that ends the text. */
    PROGRAM_FIELD(names) = unit_bytes(unit, TYPE_TEXT, "names", packed->names.items,
                                      packed->names.count - (packed->names.count > 0));
    PROGRAM_FIELD(names_size) = number(packed->names.count);
    PROGRAM_FIELD(rest) = unit_bytes(unit, TYPE_BYTES, "rest", terms->rest, terms->rest_size);
    PROGRAM_FIELD(rest_size) = number(terms->rest_size);
    Fields fields = {0};
    add_fields(unit, &fields, whole, sizeof whole);
    unit_fields(unit, TYPE_PROGRAM, "program", &fields);
}

/* Roughly what a back end spends on a symbol, in instructions. */
static size_t symbol_weight(const Symbol *symbol) {
    enum { LABEL_WEIGHT = 10, ITEMS_PER_INSTRUCTION = 200 };
    return is_code(symbol)  ? LABEL_WEIGHT + symbol->count
           : symbol->fields ? symbol->count / ITEMS_PER_INSTRUCTION
                            : 0;
}

/* Parts of about the same weight, and an even number of them, whatever machine this is. */
static void divide_into_parts(ProgramUnit *program) {
    Unit *unit = &program->unit;
    size_t total = 1, code = 0, before = 0;
    for (size_t i = RUNTIME_SYMBOLS; i < unit->symbols.count; i++) {
        const Symbol *symbol = &unit->symbols.items[i];
        total += symbol_weight(symbol);
        code += is_code(symbol) ? symbol_weight(symbol) : 0;
    }
    size_t parts = total < SINGLE_PART ? 1 : 2 + total / (2 * (size_t)PART_SIZE) * 2;
    for (size_t i = RUNTIME_SYMBOLS; i < unit->symbols.count; i++) {
        unit->symbols.items[i].part = (uint32_t)(before * parts / total);
        before += symbol_weight(&unit->symbols.items[i]);
    }
    program->parts = ARRAY_LAST(unit->symbols).part + 1;
    program->effort = unit->options.level > 0 && code <= OPTIMIZED_SIZE;
}

static bool run_passes(ProgramUnit *program, const Terms *terms, bool executable) {
    if (setjmp(program->unit.pool.exhausted))
        return false;
    unit_start(&program->unit);
    lower_program(program, terms, executable);
    divide_into_parts(program);
    return true;
}

ProgramUnit *program_lower(const Terms *terms, const LowerOptions *options, bool executable) {
    ProgramUnit *program = calloc(1, sizeof *program);
    if (!program)
        return NULL;
    program->unit.options = *options;
    if (pool_open(&program->unit.pool, SIZE_MAX) && run_passes(program, terms, executable))
        return program;
    program_unit_free(program);
    return NULL;
}

void program_unit_free(ProgramUnit *program) {
    pool_close(&program->unit.pool);
    packed_terms_free(&program->packed);
    free(program);
}

/* The number makes the name unique, as a position may have several labels. */
SymbolName symbol_name(const Unit *unit, size_t symbol) {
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
