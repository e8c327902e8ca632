/* When a run is watched, and when its hot labels are made.
 *
 * In a burst every info has one label, which notes the entry and goes on to the plain label, and no
 * shape, so that code leaves no entry out. A round is many short bursts spread over a period, and
 * ends with new hot labels in place of the last round's. The period starts long enough to pay for
 * that, and grows.
 *
 * All this only saves time. So where memory is short it stops, and the run goes on as it is.
 */
#include "jit/sampler.h"

#include "runtime/machine.h"

enum {
    ROUND_SAMPLES = 1 << 12,
    SHORTEST_BURST = 1 << 7,
    LONGEST_BURST = 1 << 9,

    /* Words that are allocated stand for time, so that a run can be repeated exactly. */
    LEAST_PERIOD = 1 << 19,
    PERIOD_PER_NODE = 1 << 10,
    PERIOD_GROWTH = 2, /* bits a round */
    GROWING_ROUNDS = 4,

    ROUND_BYTES = 1 << 22, /* that a round may take, on top of LOWERING_BYTES a node */
    EAGER_COLLECTIONS = 16 /* after the first round of a test, and twice as many after each */
};

static Sampler *sampler_of(Word *heap) {
    return &machine_of(heap)->sampler;
}

static void watch_info(Sampler *sampler, Word info, Word body, Label *plain) {
    sampler->on = sampler->on &&
                  ARRAY_PUSH(sampler->placed, (Placed){(uint32_t)info, (uint32_t)body}) &&
                  ARRAY_PUSH(sampler->infos, (WatchedInfo){.plain = plain});
}

static void start_burst(Sampler *sampler, size_t samples) {
    sampler->work = 0;
    sampler->burst = samples;
    sampler->on =
        sampler->on && ARRAY_RESERVE(sampler->samples, sampler->samples.count + samples + 1);
}

void sampler_start(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    const char *after = getenv("LAMC_HOT_AFTER");
    sampler->on = !after || strcmp(after, "never") != 0;
    sampler->eagerness = after ? (uint16_t)strtoul(after, NULL, 10) : 0;
    for (Word info = INFO_OPEN; info < INFO_STEP; info += INFO_SIZE)
        watch_info(sampler, info, 0, NULL);
    start_burst(sampler, sampler->eagerness);
}

void sampler_free(Sampler *sampler) {
    ARRAY_FREE(sampler->codes);
    ARRAY_FREE(sampler->placed);
    ARRAY_FREE(sampler->infos);
    ARRAY_FREE(sampler->samples);
    executable_free(&sampler->executable);
}

void sampler_watch(Word *heap, Origin origin, const Image *image) {
    Sampler *sampler = sampler_of(heap);
    sampler->nodes += origin.size;
    sampler->on = sampler->on && sampler->nodes <= NATIVE_MOST_NODES;
    size_t first = sampler->placed.count;
    for (Word i = 0; sampler->on && i < image->descriptor_count; i++) {
        const Descriptor *descriptor = &image->descriptors[i];
        watch_info(sampler, descriptor->address, descriptor->body,
                   info_at(heap, descriptor->address)->label);
        if (descriptor->kind == KIND_THUNK)
            watch_info(sampler, descriptor->address + INFO_EVALUATED, 0, NULL);
    }
    sampler->on =
        sampler->on &&
        ARRAY_PUSH(sampler->codes, (WatchedCode){origin, first, sampler->placed.count - first});
}

static Under frame_under(const Storage *storage) {
    Word entry = frame_entry(true_floor(storage));
    return entry < FRAME_TAGS                  ? UNDER_BACKTRACKING
           : entry < storage->spaces.old.start ? UNDER_THUNK
                                               : UNDER_OTHER;
}

static LABEL(take_sample) {
    Sampler *sampler = sampler_of(heap);
    if (!sampler->burst)
        LEAVE(EVENT_SAMPLED);
    uint32_t address = (uint32_t)heap[self & ADDRESS_MASK];
    const Info *info = info_at(heap, address);
    ptrdiff_t arguments = sp - true_floor(storage_of(heap));
    sampler->burst--;
    sampler->samples.items[sampler->samples.count++] =
        (Sample){address, arguments < UINT16_MAX ? (uint16_t)arguments : UINT16_MAX,
                 (uint8_t)frame_under(storage_of(heap)), info->kind == KIND_THUNK && info->credit};
    const WatchedInfo *watched =
        &sampler->infos.items[placed_index(sampler->placed.items, sampler->placed.count, address)];
    GO(watched->plain ? watched->plain : watched->label);
}

void sampler_resume(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    sampler->sampling = sampler->on && sampler->burst;
    for (size_t i = 0; sampler->sampling && i < sampler->placed.count; i++) {
        Info *info = info_at(heap, sampler->placed.items[i].info);
        sampler->infos.items[i].label = info->label;
        sampler->infos.items[i].shape = info->shape;
        info->label = take_sample;
        info->shape = SHAPE_NONE;
    }
}

void sampler_pause(Word *heap, Event event) {
    Sampler *sampler = sampler_of(heap);
    if (!sampler->sampling)
        return;
    for (size_t i = 0; i < sampler->placed.count; i++) {
        Info *info = info_at(heap, sampler->placed.items[i].info);
        if (info->label != take_sample) /* a trial has ended meanwhile */
            continue;
        info->label = sampler->infos.items[i].label;
        info->shape = sampler->infos.items[i].shape;
    }
    /* An entry that has been interrupted is entered again, and should be noted once. */
    uint32_t self = (uint32_t)heap[storage_of(heap)->registers.self & ADDRESS_MASK];
    if (event != EVENT_SAMPLED && sampler->samples.count &&
        ARRAY_LAST(sampler->samples).info == self) {
        sampler->samples.count--;
        sampler->burst++;
    }
    if (!sampler->burst)
        sampler->samples.items[sampler->samples.count++] = (Sample){0};
}

/* The code that has the most samples, or NULL. */
static const WatchedCode *hottest_code(const Sampler *sampler) {
    const WatchedCode *hottest = NULL;
    size_t most = 0;
    for (size_t i = 0; i < sampler->codes.count; i++) {
        const WatchedCode *code = &sampler->codes.items[i];
        const Placed *placed = sampler->placed.items + code->first;
        const Span infos = {placed[0].info, (Word)placed[code->count - 1].info + 1};
        size_t count = 0;
        for (size_t j = 0; j < sampler->samples.count; j++)
            count += span_has(infos, sampler->samples.items[j].info);
        hottest = count > most ? code : hottest;
        most = count > most ? count : most;
    }
    return hottest;
}

static Native *compile_round(Machine *machine) {
    const Sampler *sampler = &machine->sampler;
    Storage *storage = &machine->storage;
    const WatchedCode *code = hottest_code(sampler);
    if (!code || heap_bytes(storage) + ROUND_BYTES + (size_t)code->origin.size * LOWERING_BYTES >
                     storage->max_memory)
        return NULL;
    const Profile profile = {.heap = heap_of(storage),
                             .samples = sampler->samples.items,
                             .sample_count = sampler->samples.count,
                             .placed = sampler->placed.items + code->first,
                             .placed_count = code->count,
                             .counting = storage->counting,
                             .at_piece = offsetof(Machine, piece) / sizeof(Word),
                             .at_pieces_end = offsetof(Machine, pieces_end) / sizeof(Word),
                             .at_c6 = offsetof(Machine, counts.c6) / sizeof(Word),
                             .young_start = storage->spaces.nursery,
                             .old_start = storage->spaces.old.start};
    return native_of_profile(code->origin, machine->jit.options, &profile);
}

static void restore_plain_labels(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    for (size_t i = 0; i < sampler->infos.count; i++) {
        WatchedInfo *watched = &sampler->infos.items[i];
        Info *info = info_at(heap, sampler->placed.items[i].info);
        if (watched->plain)
            *(info->label == take_sample ? &watched->label : &info->label) = watched->plain;
    }
}

void sampler_retract(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    if (!sampler->installed)
        return;
    restore_plain_labels(heap);
    sampler->installed = false;
    sampler->growth -= sampler->growth != 0;
}

/* Only infos lead to hot labels, so those of the last round can go at once. */
static void install_round(Word *heap, const Native *native) {
    Sampler *sampler = sampler_of(heap);
    Executable executable = {0};
    const uint8_t *code = executable_add(&executable, (const uint8_t *)native + native->code,
                                         (size_t)(native->bytes - native->code));
    sampler->on = code != NULL;
    if (!code) {
        executable_free(&executable);
        return;
    }
    restore_plain_labels(heap);
    sampler->installed = true;
    const Descriptor *descriptors = (const Descriptor *)native->arrays;
    for (Word i = 0; i < native->descriptor_count; i++)
        info_at(heap, descriptors[i].address)->label =
            (Label *)((uintptr_t)code + (uintptr_t)descriptors[i].label);
    machine_of(heap)->jit.gate = (Label *)(uintptr_t)code;
    executable_free(&sampler->executable);
    sampler->executable = executable;
}

static void end_round(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    Native *native = compile_round(machine_of(heap));
    if (native)
        install_round(heap, native);
    free(native);
    sampler->samples.count = 0;
    sampler->rounds++;
    sampler->growth += sampler->growth < GROWING_ROUNDS;
}

/* The samples that a burst should take now, or 0. */
static size_t samples_due(const Sampler *sampler) {
    if (sampler->eagerness)
        return sampler->work >> sampler->rounds >= EAGER_COLLECTIONS / 2 ? sampler->eagerness : 0;
    Word period = (LEAST_PERIOD + sampler->nodes * PERIOD_PER_NODE)
                  << sampler->growth * PERIOD_GROWTH;
    Word due = sampler->work / (period / ROUND_SAMPLES);
    return due < SHORTEST_BURST ? 0 : due < LONGEST_BURST ? (size_t)due : LONGEST_BURST;
}

void sampler_advance(Word *heap, Word work) {
    Sampler *sampler = sampler_of(heap);
    if (!sampler->on || sampler->burst)
        return;
    if (sampler->samples.count >= (sampler->eagerness ? 1 : ROUND_SAMPLES))
        end_round(heap);
    sampler->work += sampler->eagerness ? 1 : work;
    size_t due = samples_due(sampler);
    if (due)
        start_burst(sampler, due);
}
