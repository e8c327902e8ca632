/* Lowers code, has it spelled, and packs the result. */
#include "codegen/native.h"

#include "base/os/pages.h"
#include "codegen/emit/x86_64/emit_x86.h"
#include "codegen/lower/fragment.h"
#include "runtime/machine.h"

/* Instructions, for branches on encoded data. */
enum { SPARE_PER_NODE = 2, LEAST_SPARE = 6000 };

typedef struct {
    X86Unit unit;
    Origin origin;
    LowerState *state;
    const Profile *profile; /* in place of the state */
} NativeJob;

static Word *pack_array(const X86Unit *unit, Operand array, Word *words) {
    if (array.variable != VARIABLE_SYMBOL)
        return words;
    const Symbol *symbol = &unit->unit.symbols.items[array.number];
    for (const Operand *field = symbol->fields; field < symbol->fields + symbol->count; field++)
        *words++ =
            field->variable == VARIABLE_SYMBOL ? unit->offsets.items[field->number] : field->number;
    return words;
}

static Native *pack_native(const X86Unit *unit, const ImageFields *image) {
    Native head = {.root = image->root.number,
                   .end = image->end.number,
                   .descriptor_count = image->descriptor_count.number,
                   .static_words = image->static_words.number,
                   .binder_count = image->binder_count.number,
                   .constant_count = image->constant_count.number};
    Word data = sizeof head + head.descriptor_count * sizeof(Descriptor) +
                (head.static_words + head.binder_count + 2 * head.constant_count) * sizeof(Word);
    head.code = round_up(data, NATIVE_ALIGNMENT);
    head.bytes = head.code + unit->code.count;
    Native *native = calloc(1, (size_t)head.bytes);
    if (!native)
        return NULL;
    *native = head;
    const Operand arrays[] = {image->descriptors, image->statics, image->binders, image->constants};
    Word *words = native->arrays;
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        words = pack_array(unit, arrays[i], words);
    memcpy((uint8_t *)native + head.code, unit->code.items, unit->code.count);
    return native;
}

static Native *compile_in_pool(NativeJob *job) {
    Unit *unit = &job->unit.unit;
    if (setjmp(unit->pool.exhausted))
        return NULL;
    emit_x86_start(&job->unit);
    Origin origin = job->origin;
    Fragment fragment = {.table = *origin.table};
    if (origin.is_block)
        fragment = fragment_of_block(&unit->pool, origin.table, origin.position, origin.size);
    if (job->state)
        job->state->spare = LEAST_SPARE + (size_t)fragment.table.size * SPARE_PER_NODE;
    ImageFields image = job->state ? lower_fragment(unit, &fragment, job->state)
                                   : lower_profile(unit, &fragment, job->profile);
    emit_x86_finish(&job->unit);
    return pack_native(&job->unit, &image);
}

static Native *compile_natively(NativeJob job, LowerOptions options) {
    job.unit = (X86Unit){.unit = {.options = options},
                         .first_spill = INFO_END,
                         .spill_end = PROGRAM_BASE,
                         .first_exit = offsetof(Machine, exits) / sizeof(Word)};
    Native *native = pool_open(&job.unit.unit.pool, SIZE_MAX) ? compile_in_pool(&job) : NULL;
    emit_x86_free(&job.unit);
    pool_close(&job.unit.unit.pool);
    return native;
}

Native *native_of_term(const CodeTable *table, LowerOptions options) {
    LowerState state = {.first_address = PROGRAM_BASE};
    return compile_natively((NativeJob){.origin = whole_origin(table), .state = &state}, options);
}

Native *native_of_block(Origin block, LowerOptions options, LowerState *state) {
    return compile_natively((NativeJob){.origin = block, .state = state}, options);
}

Native *native_of_profile(Origin origin, LowerOptions options, const Profile *profile) {
    return compile_natively((NativeJob){.origin = origin, .profile = profile}, options);
}
