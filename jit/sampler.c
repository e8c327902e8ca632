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
    HOT_SHARE = 24, /* code gets hot labels if it has one in so many of a round's samples */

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
    for (size_t i = 0; i < sampler->codes.count; i++)
        executable_free(&sampler->codes.items[i].executable);
    ARRAY_FREE(sampler->codes);
    ARRAY_FREE(sampler->addresses);
    ARRAY_FREE(sampler->bodies);
    ARRAY_FREE(sampler->infos);
    ARRAY_FREE(sampler->samples);
}

void sampler_watch(Machine *machine, Origin origin, const Image *image) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    sampler->nodes += origin.size;
    size_t first = sampler->infos.count;
    for (Word i = 0; sampler->on && i < image->descriptor_count; i++) {
        const Descriptor *descriptor = &image->descriptors[i];
        watch_info(sampler, descriptor->address, descriptor->body,
                   info_at(heap, descriptor->address)->label);
        if (descriptor->kind == KIND_THUNK)
            watch_info(sampler, descriptor->address + INFO_EVALUATED, 0, NULL);
    }
    sampler->on = sampler->on &&
                  ARRAY_PUSH(sampler->codes,
                             (WatchedCode){origin, first, .count = sampler->infos.count - first});
    /* A large program has so many infos that these lists must count towards the cap on memory. */
    machine->storage.side_bytes +=
        sizeof(WatchedCode) +
        (sampler->infos.count - first) * (sizeof(WatchedInfo) + 2 * sizeof(uint32_t));
}

static FrameKind top_frame_kind(const Storage *storage) {
    Word entry = frame_entry(true_floor(storage));
    const Span young = {storage->spaces.nursery, storage->spaces.old.start};
    return entry < FRAME_TAGS       ? ABOVE_BACKTRACKING_FRAME
           : span_has(young, entry) ? ABOVE_UPDATE_FRAME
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

/* The code that an info belongs to, or NULL. The codes lie in the order of loading. */
static WatchedCode *code_of_info(const Sampler *sampler, Word info) {
    size_t low = 0, high = sampler->codes.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (sampler->addresses.items[sampler->codes.items[middle].first] <= info)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &sampler->codes.items[low - 1] : NULL;
}

static void count_samples(const Sampler *sampler) {
    for (size_t i = 0; i < sampler->samples.count; i++) {
        WatchedCode *code = code_of_info(sampler, sampler->samples.items[i].info);
        if (code)
            code->samples++;
    }
}

static void restore_plain_labels(Word *heap, WatchedCode *code) {
    Sampler *sampler = sampler_of(heap);
    code->installed = false;
    for (size_t i = code->first; i < code->first + code->count; i++) {
        WatchedInfo *watched = &sampler->infos.items[i];
        Info *info = info_at(heap, sampler->addresses.items[i]);
        if (watched->plain)
            *(info->label == take_sample ? &watched->label : &info->label) = watched->plain;
    }
}

void sampler_retract(Machine *machine, Word info) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    WatchedCode *code = code_of_info(sampler, info);
    if (!code || !code->installed)
        return;
    log_event("the hot labels are taken back");
    restore_plain_labels(heap, code);
    sampler->growth -= sampler->growth != 0;
}

/* Only infos lead to hot labels, so they can be freed at once. For the log they are kept, as perf's
 * map has one name for an address. */
static void free_hot_labels(Word *heap, WatchedCode *code) {
    restore_plain_labels(heap, code);
    if (log_is_on())
        code->executable.chunks.count = 0;
    executable_free(&code->executable);
}

static bool install_hot_labels(Machine *machine, Image image, WatchedCode *code) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    Executable fresh = {0};
    image.code = executable_add(&fresh, image.code, (size_t)image.code_size);
    sampler->on = image.code != NULL;
    if (!image.code) {
        executable_free(&fresh);
        return false;
    }
    free_hot_labels(heap, code);
    code->executable = fresh;
    for (Word i = 0; i < image.descriptor_count; i++)
        info_at(heap, image.descriptors[i].address)->label =
            image_label(&image, &image.descriptors[i]);
    machine->trampoline = (Label *)(uintptr_t)image.code;
    log_image("hot", code->origin, &image);
    return code->installed = true;
}

/* Gives whether the code has got new hot labels. */
static bool compile_hot_labels(Machine *machine, WatchedCode *code) {
    Storage *storage = &machine->storage;
    size_t bytes = ROUND_BYTES + (size_t)code->origin.size * LOWERING_BYTES;
    if (code->origin.size > NATIVE_MOST_NODES || heap_bytes(storage) + bytes > storage->max_memory)
        return false;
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
        .at_watermark = offsetof(Machine, storage.stack.watermark) / sizeof(Word),
        .at_c2 = offsetof(Machine, counts.c2) / sizeof(Word),
        .at_c4 = offsetof(Machine, counts.c4) / sizeof(Word),
        .at_c5 = offsetof(Machine, counts.c5) / sizeof(Word),
        .at_c6 = offsetof(Machine, counts.c6) / sizeof(Word),
        .partial_infos = INFO_PARTIAL,
        .young_start = storage->spaces.nursery,
        .old_start = storage->spaces.old.start};
    NativeCode hot = jit_new_code(jit);
    bool installed = native_compile_hot(&hot, code->origin, jit->options, &profile) &&
                     install_hot_labels(machine, hot.image, code);
    native_free(&hot);
    return installed;
}

static bool is_hot(const Sampler *sampler, const WatchedCode *code) {
    return code->samples * HOT_SHARE > sampler->samples.count;
}

static void end_round(Machine *machine) {
    Word *heap = heap_of(&machine->storage);
    Sampler *sampler = sampler_of(heap);
    WatchedCode *codes = sampler->codes.items;
    count_samples(sampler);
    bool installed = false;
    for (size_t i = 0; sampler->on && i < sampler->codes.count; i++)
        if (is_hot(sampler, &codes[i]))
            installed |= compile_hot_labels(machine, &codes[i]);
    /* The machine's trampoline lies in the newest code, which must therefore stay. */
    for (size_t i = 0; i < sampler->codes.count; i++) {
        if (installed && !is_hot(sampler, &codes[i]) && codes[i].executable.chunks.count)
            free_hot_labels(heap, &codes[i]);
        codes[i].samples = 0;
    }
    sampler->samples.count = 0;
    sampler->rounds++;
    sampler->growth += sampler->growth < GROWING_ROUNDS;
}

/* The samples that a burst should take now, or 0. */
static size_t samples_due(const Sampler *sampler) {
    if (sampler->forced_samples)
        return sampler->work >> sampler->rounds >= EAGER_COLLECTIONS / 2 ? sampler->forced_samples
                                                                         : 0;
    Word nodes = sampler->nodes < NATIVE_MOST_NODES ? sampler->nodes : NATIVE_MOST_NODES;
    Word period = (LEAST_PERIOD + nodes * PERIOD_PER_NODE) << sampler->growth * PERIOD_GROWTH;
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
