/* Finds and makes the entries that a path needs, and updates the registers when it ends. */
#include "codegen/lower/labels/path.h"

void path_assign(Path *path, uint32_t target, Op op, Operand a, Operand b) {
    unit_emit(path->lowering->statics.unit,
              (Instruction){.op = op, .target = target, .a = a, .b = b});
}

void path_emit(Path *path, Op op, Operand a, Operand b) {
    path_assign(path, VARIABLE_NONE, op, a, b);
}

Operand path_compute(Path *path, Op op, Operand a, Operand b) {
    uint32_t target = path->lowering->variables++;
    path_assign(path, target, op, a, b);
    return variable(target);
}

Operand path_load(Path *path, Operand address, Word offset) {
    return path_compute(path, OP_LOAD, plus(address, offset), number(0));
}

void path_remark(Path *path, Remark remark, const Entry *entry) {
    Instruction *last = &ARRAY_LAST(path->lowering->statics.unit->instructions);
    bool is_binder = entry && (entry->kind == ENTRY_PARAMETER || entry->kind == ENTRY_SELF);
    last->remark = (uint8_t)remark;
    last->about = is_binder ? ABOUT_BINDER : entry ? ABOUT_CODE : ABOUT_NOTHING;
    last->detail = entry ? entry->position : 0;
}

void path_learn(Path *path, const Activation *home, const Entry *entry, PathValue value) {
    LabelLowering *lowering = path->lowering;
    POOL_PUSH(lowering->statics.unit->pool, lowering->locations,
              (KnownLocation){home, entry->rank, lowering->latest[entry->rank], value});
    lowering->latest[entry->rank] = (uint32_t)lowering->locations.count;
}

void path_forget(LabelLowering *lowering, size_t count) {
    while (lowering->locations.count > count) {
        const KnownLocation *place = &ARRAY_POP(lowering->locations);
        lowering->latest[place->rank] = place->earlier;
    }
}

static const PathValue *find_location(const Path *path, const Activation *home,
                                      const Entry *entry) {
    for (uint32_t next = path->lowering->latest[entry->rank]; next;) {
        const KnownLocation *place = &path->lowering->locations.items[next - 1];
        if (place->home == home)
            return &place->value;
        next = place->earlier;
    }
    return NULL;
}

bool path_is_unmade(const Path *path, PathValue value) {
    return is_own(value) && !find_location(path, value.home, value.entry);
}

static Operand load_capture(Path *path, const Activation *home, const Entry *entry) {
    LabelLowering *lowering = path->lowering;
    const Body *body = home->body;
    Word slot = 0;
    while (!body->wide && body->captures[slot] != entry->rank)
        slot++;
    Operand word = path_load(path, home->address, 1 + slot);
    if (!body->wide) {
        path_remark(path, REMARK_CAPTURED, entry);
        return word;
    }
    uint32_t target = lowering->variables++;
    unit_emit(lowering->statics.unit,
              (Instruction){OP_CALL, target, SYMBOL_FIND, .a = word,
                            .b = number(entry_key(lowering->statics.fused, entry))});
    return variable(target);
}

PathValue path_value(const Path *path, const Activation *activation, Atom atom) {
    PathValue value = {.entry = atom.entry, .home = activation};
    bool aliased = false;
    for (; atom.entry->owner != value.home->body && value.home->outer;
         value.home = value.home->outer)
        aliased |= value.home->aliased;
    if (atom.entry->kind != ENTRY_CLOSURE && !atom.entry->is_static &&
        atom.entry->owner == value.home->body)
        value = *find_location(path, value.home, atom.entry);
    value.source = value.source ? value.source : atom.entry;
    value.chain += atom.chain;
    value.aliased |= aliased;
    return value;
}

static Operand reserve_entry(Path *path, Word size) {
    return plus(variable(VARIABLE_HP), (path->allocated += size) - size);
}

Operand path_entry(Path *path, const Operand *words, Word size) {
    Operand address = reserve_entry(path, size);
    for (Word i = 0; i < size; i++)
        path_emit(path, OP_STORE, plus(address, i), words[i]);
    return address;
}

static PathValue field_value(const Path *path, PathValue closure, Word field) {
    const Body *body = closure.entry->body;
    if (body->shape)
        return path_value(path, closure.home, body->call.arguments[body->call.count - 1 - field]);
    if (body->wide)
        return (PathValue){.word = path->lowering->renaming};
    Entry *captured = path->lowering->statics.fused->entries.items[body->captures[field]];
    return path_value(path, closure.home, (Atom){captured, 0});
}

/* This recursion is through one label's closures, of which there is a bounded number. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void fill_entry(Path *path, PathValue closure, Operand address) {
    const Body *body = closure.entry->body;
    Word info = statics_info(&path->lowering->statics, body);
    path_emit(path, OP_STORE, address, number(info));
    path_remark(path, REMARK_NEW_ENTRY, closure.entry);
    for (Word field = 0; field < statics_references(body); field++) {
        PathValue value = field_value(path, closure, field);
        path_emit(path, OP_STORE, plus(address, 1 + field), path_word(path, value));
        path_remark(path, REMARK_FIELD, value.source);
    }
}

static Operand place_closure(Path *path, PathValue closure) {
    Word size = statics_size(&path->lowering->statics, closure.entry->body);
    Operand address = reserve_entry(path, size);
    path_learn(path, closure.home, closure.entry, (PathValue){.word = address});
    return address;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static Operand locate(Path *path, PathValue value) {
    if (value.entry->is_static)
        return number(statics_entry(&path->lowering->statics, value.entry));
    const PathValue *known = find_location(path, value.home, value.entry);
    if (known)
        return known->word;
    if (!is_own(value)) {
        Operand word = load_capture(path, value.home, value.entry);
        path_learn(path, value.home, value.entry, (PathValue){.word = word});
        return word;
    }
    Operand address = place_closure(path, value);
    fill_entry(path, value, address);
    return address;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
Operand path_word(Path *path, PathValue value) {
    Word links = is_counting(path) ? value.chain : 0;
    path->links += links;
    return plus(value.entry ? locate(path, value) : value.word, links * CHAIN_LINK);
}

PathValue path_take(Path *path) {
    if (path->count)
        return path->pending[--path->count];
    return (PathValue){.word =
                           path_compute(path, OP_STACK_LOAD, number(-++path->taken), number(0))};
}

void path_unstack(Path *path, uint32_t count) {
    memmove(path->pending + count, path->pending, path->count * sizeof(PathValue));
    path->count += count;
    while (count)
        path->pending[--count] = (PathValue){
            .word = path_compute(path, OP_STACK_LOAD, number(-++path->taken), number(0))};
}

static PathValue root_value(const Path *path, Entry *entry) {
    return path_value(path, &path->lowering->root, (Atom){entry, 0});
}

static void share_entry(Path *path, Entry *entry) {
    LabelLowering *lowering = path->lowering;
    if (!entry->is_shared)
        return;
    Operand location = path_word(path, root_value(path, entry));
    Operand node = reserve_entry(path, RENAMING_SIZE);
    path_emit(path, OP_ARGUMENTS, node, lowering->renaming);
    unit_emit(lowering->statics.unit,
              (Instruction){OP_CALL, VARIABLE_NONE, SYMBOL_EXTEND,
                            .a = number(entry_key(lowering->statics.fused, entry)), .b = location});
    lowering->renaming = node;
}

/* The closures are placed before the renaming that holds them, and filled in after it. */
void path_share(Path *path) {
    LabelLowering *lowering = path->lowering;
    const Body *body = lowering->root.body;
    Entry *const *entries = lowering->statics.fused->entries.items;
    for (Entry *closure = body->closures; closure; closure = closure->next)
        if (!closure->is_static)
            place_closure(path, root_value(path, closure));
    lowering->renaming = body->wide ? path_load(path, lowering->root.address, 1) : number(0);
    for (uint32_t i = 0; !body->wide && i < body->capture_count; i++)
        share_entry(path, entries[body->captures[i]]);
    for (size_t rank = body->first_rank;
         rank < lowering->statics.fused->entries.count && entries[rank]->owner == body; rank++)
        share_entry(path, entries[rank]);
    for (Entry *closure = body->closures; closure; closure = closure->next)
        if (!closure->is_static)
            fill_entry(path, root_value(path, closure), locate(path, root_value(path, closure)));
}

static Word divide_up(Word amount, Word unit) {
    return (amount + unit - 1) / unit;
}

/* How far hp must advance: past what was allocated, and as far as the rule at HEAP_SLACK asks. */
static Word heap_advance(const Path *path) {
    int64_t growth = (int64_t)(path->count + path->framed - path->taken);
    if (!path->allocated && growth < 0 && path->links <= FREE_LINKS && !path->jumps_directly)
        return 0;
    Word for_stack = growth > 0 ? divide_up((Word)growth, STACK_PER_WORD) : 1;
    Word for_links = divide_up(path->links, LINKS_PER_WORD);
    Word most = for_stack > for_links ? for_stack : for_links;
    return most > path->allocated ? most : path->allocated;
}

static void advance(Path *path, uint32_t target, Word amount) {
    if (amount)
        path_assign(path, target, OP_SET, plus(variable(target), amount), number(0));
    if (amount && target != VARIABLE_HP)
        path_remark(path, REMARK_COST, NULL);
}

static void settle_counters(Path *path, Operand self) {
    path_assign(path, VARIABLE_SELF, OP_SET, self, number(0));
    Word words = heap_advance(path);
    path->lowering->advances_hp |= words != 0;
    advance(path, VARIABLE_HP, words);
    if (is_counting(path)) {
        advance(path, VARIABLE_M, path->cost.m);
        advance(path, VARIABLE_E, path->cost.e);
    }
}

static void store_arguments(Path *path, const PathValue *arguments, uint32_t count, Word taken) {
    for (uint32_t i = 0; i < count; i++) {
        Operand word = path_word(path, arguments[i]);
        path_emit(path, OP_STACK_STORE, number(i - taken), word);
        path_remark(path, REMARK_PUSH, arguments[i].source);
    }
}

/* These three write the parts of an update frame that starts `taken` words under sp. */
static void store_frame_word(Path *path, Word taken, NamedNumber name, Operand word) {
    path_emit(path, OP_STACK_STORE, plus_named(number(-taken), name), word);
}

static void start_frame(Path *path, Word taken, Operand thunk) {
    if (is_counting(path)) {
        store_frame_word(path, taken, NAMED_FRAME_M, counter_now(path, VARIABLE_M));
        store_frame_word(path, taken, NAMED_FRAME_E, counter_now(path, VARIABLE_E));
    }
    store_frame_word(path, taken, NAMED_FRAME_ENTRY, thunk);
}

static void finish_frame(Path *path, Word taken, Word info, Operand thunk) {
    store_frame_word(path, taken, NAMED_FRAME_FLOOR, load_floor(path));
    path_emit(path, OP_STORE, named(NAMED_AT_FLOOR),
              plus(variable(VARIABLE_SP), (FRAME_SIZE - taken) * sizeof(Word)));
    path_emit(path, OP_STORE, thunk, plus_named(number(info), NAMED_INFO_EVALUATED));
}

/* A path has at most one frame for each body on it. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void push_pending_frames(Path *path, const PendingFrame *frame) {
    if (!frame)
        return;
    push_pending_frames(path, frame->below);
    store_arguments(path, frame->arguments, frame->count, frame->taken);
    Word taken = frame->taken - frame->count;
    finish_frame(path, taken, frame->info, path_pending_thunk(path, frame));
}

Operand path_pending_thunk(Path *path, const PendingFrame *frame) {
    if (frame->thunk.variable < FIRST_TEMPORARY)
        return frame->thunk;
    return path_compute(path, OP_STACK_LOAD, number(frame->count + FRAME_ENTRY - frame->taken),
                        number(0));
}

void path_flush(Path *path, uint32_t count) {
    push_pending_frames(path, path->frame);
    path->frame = NULL;
    store_arguments(path, path->pending, count, path->taken);
    path->taken -= count;
    path->count -= count;
    memmove(path->pending, path->pending + count, path->count * sizeof(PathValue));
}

static void adjust_sp(Path *path) {
    if (path->taken)
        path_emit(path, OP_ADJUST_SP, number(-path->taken), number(0));
}

void path_push_update_frame(Path *path, Word info, Operand thunk, bool adjusts_sp) {
    path_flush(path, path->count);
    start_frame(path, path->taken, thunk);
    finish_frame(path, path->taken, info, thunk);
    path->taken -= FRAME_SIZE;
    if (adjusts_sp) {
        adjust_sp(path);
        path->taken = 0;
    }
}

void path_defer_update_frame(Path *path, Word info, Operand thunk) {
    Pool *pool = path->lowering->statics.unit->pool;
    PendingFrame *frame = POOL_NEW(pool, PendingFrame, 1);
    *frame = (PendingFrame){
        path->frame, info, thunk, path->taken, POOL_NEW(pool, PathValue, path->count + 1),
        path->count};
    memcpy(frame->arguments, path->pending, path->count * sizeof(PathValue));
    start_frame(path, path->taken - path->count, thunk);
    path->taken -= path->count + FRAME_SIZE;
    path->count = 0;
    path->frame = frame;
}

void path_drop_update_frame(Path *path) {
    const PendingFrame *frame = path->frame;
    memmove(path->pending + frame->count, path->pending, path->count * sizeof(PathValue));
    memcpy(path->pending, frame->arguments, frame->count * sizeof(PathValue));
    path->count += frame->count;
    path->taken = frame->taken;
    path->frame = frame->below;
}

void path_leave(Path *path, Operand self) {
    path_flush(path, path->count);
    adjust_sp(path);
    settle_counters(path, self);
}

bool path_loop(Path *path, Operand self) {
    LabelLowering *lowering = path->lowering;
    uint32_t arity = lowering->root.body->arity;
    if (!arity || path->frame || path->framed || path->count != arity || path->taken != arity)
        return false;
    Operand words[MAX_ARITY];
    for (uint32_t i = 0; i < arity; i++)
        words[i] = path_compute(path, OP_SET, path_word(path, path->pending[i]), number(0));
    settle_counters(path, self);
    Operand limit = load_field(path, number(0), NAMED_AT_LIMIT);
    begin_if(path, TEST_HEAP_FULL, OP_IF_ABOVE, variable(VARIABLE_HP), limit);
    for (uint32_t i = 0; i < arity; i++)
        path_emit(path, OP_STACK_STORE, number((Word)i - arity), words[i]);
    path_emit(path, OP_JUMP, symbol_address(SYMBOL_COLLECT), number(0));
    path_emit(path, OP_END, number(0), number(0));
    for (uint32_t i = 0; i < arity; i++)
        if (lowering->carried[i].variable)
            path_assign(path, lowering->carried[i].variable, OP_SET, words[arity - 1 - i],
                        number(0));
    path_emit(path, OP_CONTINUE, number(0), number(0));
    return lowering->loops = true;
}
