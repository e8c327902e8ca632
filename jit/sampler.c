/* Paces the bursts and rounds, takes the samples, and swaps the labels in the infos. */
#include "jit/sampler.h"

#include "jit/log.h"
#include "jit/state.h"

enum {
    ROUND_SAMPLES = 1 << 12,
    SHORTEST_BURST = 1 << 7,
    LONGEST_BURST = 1 << 9,

    /* Words that are allocated stand for time, so that a run can be repeated exactly. */
    LEAST_PERIOD = 1 << 19,
    PERIOD_PER_NODE = 1 << 10,
    PERIOD_GROWTH = 2, /* the period grows by so many bits after a round */
    GROWING_ROUNDS = 4,

    ROUND_BYTES = 1 << 22, /* that a round may take, on top of LOWERING_BYTES a node */
    EAGER_COLLECTIONS = 16 /* before a test's second round; twice as many before each later one */
};

static Sampler *sampler_of(Word *heap) {
    return &jit_of(heap)->sampler;
}

static void watch_info(Sampler *sampler, Word info, Word body, Label *plain) {
    sampler->on = sampler->on && ARRAY_PUSH(sampler->addresses, (uint32_t)info) &&
                  ARRAY_PUSH(sampler->bodies, (uint32_t)body) &&
                  ARRAY_PUSH(sampler->infos, (WatchedInfo){.plain = plain});
}

static void start_burst(Sampler *sampler, size_t samples) {
    sampler->work = 0;
    sampler->burst = samples;
    sampler->on =
        sampler->on && ARRAY_RESERVE(sampler->samples, sampler->samples.count + samples + 1);
}

void sampler_start(Machine *machine) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    const char *after = getenv("LAMC_HOT_AFTER");
    sampler->on = !after || strcmp(after, "never") != 0;
    sampler->forced_samples = after ? (uint16_t)strtoul(after, NULL, 10) : 0;
    for (Word info = INFO_OPEN; info < INFO_STEP; info += INFO_SIZE)
        watch_info(sampler, info, 0, NULL);
    start_burst(sampler, sampler->forced_samples);
}

void sampler_free(Sampler *sampler) {
    ARRAY_FREE(sampler->codes);
    ARRAY_FREE(sampler->addresses);
    ARRAY_FREE(sampler->bodies);
    ARRAY_FREE(sampler->infos);
    ARRAY_FREE(sampler->samples);
    executable_free(&sampler->executable);
}

void sampler_watch(Machine *machine, Origin origin, const Image *image) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    sampler->nodes += origin.size;
    sampler->on = sampler->on && sampler->nodes <= NATIVE_MOST_NODES;
    size_t first = sampler->infos.count;
    for (Word i = 0; sampler->on && i < image->descriptor_count; i++) {
        const Descriptor *descriptor = &image->descriptors[i];
        watch_info(sampler, descriptor->address, descriptor->body,
                   info_at(heap, descriptor->address)->label);
        if (descriptor->kind == KIND_THUNK)
            watch_info(sampler, descriptor->address + INFO_EVALUATED, 0, NULL);
    }
    sampler->on =
        sampler->on &&
        ARRAY_PUSH(sampler->codes, (WatchedCode){origin, first, sampler->infos.count - first});
}

static FrameKind top_frame_kind(const Storage *storage) {
    Word entry = frame_entry(true_floor(storage));
    return entry < FRAME_TAGS                  ? ABOVE_BACKTRACKING_FRAME
           : entry < storage->spaces.old.start ? ABOVE_UPDATE_FRAME
                                               : ABOVE_OTHER_FRAME;
}

static LABEL(take_sample) {
    Sampler *sampler = sampler_of(heap);
    if (!sampler->burst)
        LEAVE(EVENT_HOOK);
    uint32_t address = (uint32_t)heap[self & ADDRESS_MASK];
    const Info *info = info_at(heap, address);
    ptrdiff_t arguments = sp - true_floor(storage_of(heap));
    sampler->burst--;
    sampler->samples.items[sampler->samples.count++] = (Sample){
        address, arguments < UINT16_MAX ? (uint16_t)arguments : UINT16_MAX,
        (uint8_t)top_frame_kind(storage_of(heap)), info->kind == KIND_THUNK && info->credit};
    /* A direct jump passes no info. With this limit, the label that it leads to finds the heap
     * full, and lamc_collect enters that label through its info. */
    Storage *storage = storage_of(heap);
    storage->registers.limit =
        hp < storage->spaces.nursery_limit ? hp : storage->spaces.nursery_limit;
    const SortedSet addresses = {sampler->addresses.items, (uint32_t)sampler->addresses.count};
    const WatchedInfo *watched = &sampler->infos.items[sorted_set_rank(addresses, address)];
    GO(watched->plain ? watched->plain : watched->label);
}

void sampler_resume(Machine *machine) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    sampler->sampling = sampler->on && sampler->burst;
    for (size_t i = 0; sampler->sampling && i < sampler->infos.count; i++) {
        Info *info = info_at(heap, sampler->addresses.items[i]);
        sampler->infos.items[i].label = info->label;
        sampler->infos.items[i].shape = info->shape;
        info->label = take_sample;
        info->shape = SHAPE_NONE;
    }
}

void sampler_pause(Machine *machine, Event event) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    if (!sampler->sampling)
        return;
    machine->storage.registers.limit = machine->storage.spaces.nursery_limit;
    for (size_t i = 0; i < sampler->infos.count; i++) {
        Info *info = info_at(heap, sampler->addresses.items[i]);
        if (info->label != take_sample) /* a trial has ended meanwhile */
            continue;
        info->label = sampler->infos.items[i].label;
        info->shape = sampler->infos.items[i].shape;
    }
    /* An entry that has been interrupted is entered again, and should be noted once. */
    uint32_t self = (uint32_t)heap[storage_of(heap)->registers.self & ADDRESS_MASK];
    bool burst_is_over = event == EVENT_HOOK && !jit_of(heap)->tiering.requested;
    if (!burst_is_over && sampler->samples.count && ARRAY_LAST(sampler->samples).info == self) {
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
        const uint32_t *addresses = sampler->addresses.items + code->first;
        const Span infos = {addresses[0], (Word)addresses[code->count - 1] + 1};
        size_t count = 0;
        for (size_t j = 0; j < sampler->samples.count; j++)
            count += span_has(infos, sampler->samples.items[j].info);
        hottest = count > most ? code : hottest;
        most = count > most ? count : most;
    }
    return hottest;
}

static void restore_plain_labels(Word *heap) {
    Sampler *sampler = sampler_of(heap);
    for (size_t i = 0; i < sampler->infos.count; i++) {
        WatchedInfo *watched = &sampler->infos.items[i];
        Info *info = info_at(heap, sampler->addresses.items[i]);
        if (watched->plain)
            *(info->label == take_sample ? &watched->label : &info->label) = watched->plain;
    }
}

void sampler_retract(Machine *machine) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    if (!sampler->installed)
        return;
    log_event("the hot labels are taken back");
    restore_plain_labels(heap);
    sampler->installed = false;
    sampler->growth -= sampler->growth != 0;
}

/* Only infos lead to hot labels, so those of the last round can be freed at once. For the log they
 * are kept, as perf's map has one name for an address. */
static void install_round(Machine *machine, Image image, Origin origin) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    Executable fresh = {0};
    image.code = executable_add(&fresh, image.code, (size_t)image.code_size);
    sampler->on = image.code != NULL;
    if (!image.code) {
        executable_free(&fresh);
        return;
    }
    restore_plain_labels(heap);
    sampler->installed = true;
    for (Word i = 0; i < image.descriptor_count; i++)
        info_at(heap, image.descriptors[i].address)->label =
            image_label(&image, &image.descriptors[i]);
    machine->trampoline = (Label *)(uintptr_t)image.code;
    if (log_is_on())
        sampler->executable.chunks.count = 0;
    executable_free(&sampler->executable);
    sampler->executable = fresh;
    log_image("hot", origin, &image);
}

static void compile_round(Machine *machine, const WatchedCode *code) {
    Storage *storage = &machine->storage;
    const Jit *jit = jit_of(heap_of(storage));
    const Sampler *sampler = &jit->sampler;
    const Profile profile = {
        .heap = heap_of(storage),
        .samples = sampler->samples.items,
        .sample_count = sampler->samples.count,
        .infos = {sampler->addresses.items + code->first, (uint32_t)code->count},
        .bodies = sampler->bodies.items + code->first,
        .counting = storage->counting,
        .at_piece = offsetof(Machine, piece) / sizeof(Word),
        .at_pieces_end = offsetof(Machine, pieces_end) / sizeof(Word),
        .at_c6 = offsetof(Machine, counts.c6) / sizeof(Word),
        .partial_infos = INFO_PARTIAL,
        .young_start = storage->spaces.nursery,
        .old_start = storage->spaces.old.start};
    NativeCode hot = jit_new_code(jit);
    if (native_compile_hot(&hot, code->origin, jit->options, &profile))
        install_round(machine, hot.image, code->origin);
    native_free(&hot);
}

static void end_round(Machine *machine) {
    Storage *storage = &machine->storage;
    Sampler *sampler = sampler_of(heap_of(storage));
    const WatchedCode *code = hottest_code(sampler);
    if (code && heap_bytes(storage) + ROUND_BYTES + (size_t)code->origin.size * LOWERING_BYTES <=
                    storage->max_memory)
        compile_round(machine, code);
    sampler->samples.count = 0;
    sampler->rounds++;
    sampler->growth += sampler->growth < GROWING_ROUNDS;
}

/* The samples that a burst should take now, or 0. */
static size_t samples_due(const Sampler *sampler) {
    if (sampler->forced_samples)
        return sampler->work >> sampler->rounds >= EAGER_COLLECTIONS / 2 ? sampler->forced_samples
                                                                         : 0;
    Word period = (LEAST_PERIOD + sampler->nodes * PERIOD_PER_NODE)
                  << sampler->growth * PERIOD_GROWTH;
    Word due = sampler->work / (period / ROUND_SAMPLES);
    return due < SHORTEST_BURST ? 0 : due < LONGEST_BURST ? (size_t)due : LONGEST_BURST;
}

void sampler_advance(Machine *machine, Word work) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    if (!sampler->on || sampler->burst)
        return;
    if (sampler->samples.count >= (sampler->forced_samples ? 1 : ROUND_SAMPLES))
        end_round(machine);
    sampler->work += sampler->forced_samples ? 1 : work;
    size_t due = samples_due(sampler);
    if (due)
        start_burst(sampler, due);
}
