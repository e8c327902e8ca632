/* Lowers a program's terms, adds their tables, and divides the whole into parts. */
#include "codegen/program/program_unit.h"

#include "codegen/lower/lower.h"

enum {
    SPARE_INSTRUCTIONS = 6000, /* that tests for constructors may add */

    /* Sizes in instructions. */
    SINGLE_PART = 400, /* a program below this is not worth a second compiler */
    PART_SIZE = 16000,
    OPTIMIZED_SIZE = 250000 /* above this, optimizing would take more than ten seconds */
};

/* Appends a structure of zeros, and gives its fields. */
static Operand *add_structure(Unit *unit, Fields *fields, size_t size) {
    size_t first = fields->count;
    POOL_EXTEND(unit->pool, *fields, first + size / sizeof(Word));
    return fields->items + first;
}

static Operand add_descriptors(Unit *unit, const Image *image) {
    if (image->code)
        return unit_bytes(unit, TYPE_DESCRIPTORS, "infos", image->descriptors,
                          image->descriptor_count);
    Fields fields = {0};
    for (Word i = 0; i < image->descriptor_count; i++) {
        Word words[sizeof(Descriptor) / sizeof(Word)];
        memcpy(words, &image->descriptors[i], sizeof words);
        for (size_t j = 0; j < sizeof words / sizeof(Word); j++)
            POOL_PUSH(unit->pool, fields, j ? number(words[j]) : symbol_address(words[j]));
    }
    return unit_fields(unit, TYPE_DESCRIPTORS, "infos", &fields);
}

/* Adds the image's arrays to the unit, and sets the fields of the Image that refers to them. */
static void add_image(Unit *unit, const Image *image, Operand *fields) {
    FIELD(fields, Image, root) = number(image->root);
    FIELD(fields, Image, end) = number(image->end);
    FIELD(fields, Image, descriptors) = add_descriptors(unit, image);
    FIELD(fields, Image, descriptor_count) = number(image->descriptor_count);
    FIELD(fields, Image, statics) =
        unit_bytes(unit, TYPE_WORDS, "statics", image->statics, image->static_words);
    FIELD(fields, Image, static_words) = number(image->static_words);
    FIELD(fields, Image, binders) =
        unit_bytes(unit, TYPE_WORDS, "binders", image->binders, image->binder_count);
    FIELD(fields, Image, binder_count) = number(image->binder_count);
    FIELD(fields, Image, constants) =
        unit_bytes(unit, TYPE_WORDS, "constants", image->constants, 2 * image->constant_count);
    FIELD(fields, Image, constant_count) = number(image->constant_count);
    FIELD(fields, Image, code) =
        unit_bytes(unit, TYPE_NATIVE, "native", image->code, image->code_size);
    FIELD(fields, Image, code_size) = number(image->code_size);
}

static const void *keep_copy(Pool *pool, const void *items, Word count, size_t item_size) {
    return count ? memcpy(pool_alloc(pool, count, item_size), items, count * item_size) : NULL;
}

/* Only the image is kept of each compile, and not the memory of its passes. */
static Image compile_natively(ProgramUnit *program, const CodeTable *table) {
    Pool *pool = &program->pool;
    program->native.max_memory = SIZE_MAX;
    if (!native_compile(&program->native, whole_origin(table), program->unit.options,
                        &(LowerState){.first_address = PROGRAM_BASE}))
        pool_exhausted(pool);
    Image image = program->native.image;
    image.descriptors =
        keep_copy(pool, image.descriptors, image.descriptor_count, sizeof(Descriptor));
    image.statics = keep_copy(pool, image.statics, image.static_words, sizeof(Word));
    image.binders = keep_copy(pool, image.binders, image.binder_count, sizeof(Word));
    image.constants = keep_copy(pool, image.constants, image.constant_count, 2 * sizeof(Word));
    image.code = keep_copy(pool, image.code, image.code_size, 1);
    native_free(&program->native);
    return image;
}

static Operand lower_terms(ProgramUnit *program, const Terms *terms, Backend backend) {
    Unit *unit = &program->unit;
    LowerState state = {.spare = SPARE_INSTRUCTIONS};
    Fields fields = {0};
    for (size_t i = 0; backend != BACKEND_NONE && i < terms->count; i++) {
        Fragment *fragment = POOL_NEW(unit->pool, Fragment, 1);
        fragment->table = terms->tables[i];
        state = (LowerState){.first_address = PROGRAM_BASE, .spare = state.spare};
        const Image image = backend == BACKEND_NATIVE ? compile_natively(program, &fragment->table)
                                                      : lower_fragment(unit, fragment, &state);
        add_image(unit, &image, add_structure(unit, &fields, sizeof image));
    }
    return unit_fields(unit, TYPE_IMAGES, "terms", &fields);
}

static void pack_terms(ProgramUnit *program, const Terms *terms) {
    for (size_t i = 0; i < terms->count; i++) {
        const CodeTable *table = &terms->tables[i];
        bool same_names =
            i && table->names == table[-1].names && table->name_count == table[-1].name_count;
        uint64_t line = terms->lines ? terms->lines[i] : 0;
        if (!packed_terms_add(&program->packed, table, line, same_names))
            pool_exhausted(program->unit.pool);
    }
}

/* They are packed apart from the terms, so that only a run that needs them unpacks them. */
static void add_definitions(ProgramUnit *program, const CodeTable *table, Operand *whole) {
    Unit *unit = &program->unit;
    PackedTerms *packed = &program->definitions;
    if (table->size == 0 || unit->small_runtime)
        return;
    if (!packed_terms_add(packed, table, 0, false))
        pool_exhausted(unit->pool);
    FIELD(whole, CompiledProgram, definitions) =
        unit_bytes(unit, TYPE_NODES, "definitions", packed->words.items, packed->words.count);
    FIELD(whole, CompiledProgram, defined_names) =
        unit_bytes(unit, TYPE_TEXT, "defined_names", packed->names.items, packed->names.count - 1);
    FIELD(whole, CompiledProgram, defined_names_size) = number(packed->names.count);
}

static void lower_program(ProgramUnit *program, const Terms *terms, Backend backend) {
    Unit *unit = &program->unit;
    pack_terms(program, terms);
    const PackedTerms *packed = &program->packed;
    size_t text_size =
        packed->names.count - (packed->names.count > 0); /* less the last zero byte */

    Fields fields = {0};
    Operand *whole = add_structure(unit, &fields, sizeof(CompiledProgram));
    FIELD(whole, CompiledProgram, level) = number((Word)unit->options.level);
    FIELD(whole, CompiledProgram, has_counts) = number(unit->options.counts);
    FIELD(whole, CompiledProgram, term_count) = number(terms->count);
    FIELD(whole, CompiledProgram, terms) = lower_terms(program, terms, backend);
    FIELD(whole, CompiledProgram, packed) =
        unit_bytes(unit, TYPE_NODES, "tables", packed->words.items, packed->words.count);
    FIELD(whole, CompiledProgram, names) =
        unit_bytes(unit, TYPE_TEXT, "names", packed->names.items, text_size);
    FIELD(whole, CompiledProgram, names_size) = number(packed->names.count);
    FIELD(whole, CompiledProgram, rest) =
        unit_bytes(unit, TYPE_BYTES, "rest", terms->rest, terms->rest_size);
    FIELD(whole, CompiledProgram, rest_size) = number(terms->rest_size);
    add_definitions(program, &terms->definitions, whole);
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

static bool run_passes(ProgramUnit *program, const Terms *terms, Backend backend) {
    if (setjmp(program->pool.exhausted))
        return false;
    unit_start(&program->unit);
    lower_program(program, terms, backend);
    divide_into_parts(program);
    return true;
}

ProgramUnit *program_lower(const Terms *terms, const BuildOptions *options, Backend backend) {
    ProgramUnit *program = calloc(1, sizeof *program);
    if (!program)
        return NULL;
    program->unit = (Unit){.pool = &program->pool,
                           .options = options->lowering,
                           .small_runtime = options->small_runtime};
    if (pool_open(&program->pool, SIZE_MAX) && run_passes(program, terms, backend))
        return program;
    program_unit_free(program);
    return NULL;
}

void program_unit_free(ProgramUnit *program) {
    pool_close(&program->pool);
    native_free(&program->native);
    packed_terms_free(&program->packed);
    packed_terms_free(&program->definitions);
    free(program);
}
