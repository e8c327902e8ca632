/* Finds and makes the entries that a path needs, and settles its registers. */
#include "lower/labels/label_state.h"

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

void path_learn(Path *path, const Entry *entry, Item item) {
    Lowering *lowering = path->lowering;
    lowering->places[entry->rank] = (Place){true, item};
    POOL_PUSH(&lowering->statics.unit->pool, lowering->learned, entry->rank);
}

void path_forget(Lowering *lowering, size_t count) {
    while (lowering->learned.count > count)
        lowering->places[ARRAY_POP(lowering->learned)].known = false;
}

/* A wide label inlines only its own closures, so whatever ranks before it is outside. */
static bool is_captured(const Path *path, const Entry *entry) {
    const Body *body = path->lowering->body;
    if (body->wide)
        return entry->rank < body->first_rank;
    for (uint32_t i = 0; i < body->capture_count; i++)
        if (body->captures[i] == entry->rank)
            return true;
    return false;
}

bool path_is_unmade(const Path *path, const Entry *closure) {
    return !closure->is_static && !path->lowering->places[closure->rank].known &&
           !is_captured(path, closure);
}

static Operand load_capture(Path *path, const Entry *entry) {
    Lowering *lowering = path->lowering;
    const Body *body = lowering->body;
    Word slot = 0;
    while (!body->wide && body->captures[slot] != entry->rank)
        slot++;
    Operand word = path_load(path, lowering->self, 1 + slot);
    if (!body->wide)
        return word;
    uint32_t target = lowering->variables++;
    unit_emit(lowering->statics.unit,
              (Instruction){OP_CALL, target, SYMBOL_FIND, word,
                            number(entry_key(lowering->statics.fused, entry))});
    return variable(target);
}

Item path_item(Path *path, Atom atom) {
    Item item = {.entry = atom.entry};
    if (atom.entry->kind == ENTRY_PARAMETER && path->lowering->places[atom.entry->rank].known)
        item = path->lowering->places[atom.entry->rank].item;
    item.chain += atom.chain;
    return item;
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

static Item field_item(Path *path, const Body *body, Word field) {
    if (body->shape)
        return path_item(path, body->call.arguments[body->call.count - 1 - field]);
    if (body->wide)
        return (Item){.word = path->lowering->renaming};
    return path_item(
        path, (Atom){path->lowering->statics.fused->entries.items[body->captures[field]], 0});
}

/* This recursion is through one label's closures, of which there is a bounded number. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static void fill_entry(Path *path, const Body *body, Operand address) {
    Word info = statics_info(&path->lowering->statics, body);
    path_emit(path, OP_STORE, address, number(info));
    for (Word field = 0; field < statics_references(body); field++) {
        Operand word = path_word(path, field_item(path, body, field));
        path_emit(path, OP_STORE, plus(address, 1 + field), word);
    }
}

static Operand place_closure(Path *path, const Entry *closure) {
    Operand address = reserve_entry(path, statics_size(&path->lowering->statics, closure->body));
    path_learn(path, closure, (Item){.word = address});
    return address;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static Operand locate(Path *path, Entry *entry) {
    Lowering *lowering = path->lowering;
    if (entry->is_static)
        return number(statics_entry(&lowering->statics, entry));
    if (lowering->places[entry->rank].known)
        return lowering->places[entry->rank].item.word;
    if (is_captured(path, entry)) {
        Operand word = load_capture(path, entry);
        path_learn(path, entry, (Item){.word = word});
        return word;
    }
    Operand address = place_closure(path, entry);
    fill_entry(path, entry->body, address);
    return address;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
Operand path_word(Path *path, Item item) {
    path->links = item.chain > path->links ? item.chain : path->links;
    return plus(item.entry ? locate(path, item.entry) : item.word,
                item.chain * path->lowering->statics.link);
}

Item path_take(Path *path) {
    if (path->count)
        return path->pending[--path->count];
    return (Item){.word = path_compute(path, OP_PEEK, number(-++path->taken), number(0))};
}

static void share_entry(Path *path, Entry *entry) {
    Lowering *lowering = path->lowering;
    if (!entry->is_shared)
        return;
    Operand location = locate(path, entry), node = reserve_entry(path, RENAMING_SIZE);
    path_emit(path, OP_ARGUMENTS, node, lowering->renaming);
    unit_emit(lowering->statics.unit,
              (Instruction){OP_CALL, VARIABLE_NONE, SYMBOL_EXTEND,
                            number(entry_key(lowering->statics.fused, entry)), location});
    lowering->renaming = node;
}

/* The closures are placed before the renaming that holds them, and filled in after it. */
void path_share(Path *path) {
    Lowering *lowering = path->lowering;
    const Body *body = lowering->body;
    Entry *const *entries = lowering->statics.fused->entries.items;
    for (const Entry *closure = body->closures; closure; closure = closure->next)
        if (!closure->is_static)
            place_closure(path, closure);
    lowering->renaming = body->wide ? path_load(path, lowering->self, 1) : number(0);
    for (uint32_t i = 0; !body->wide && i < body->capture_count; i++)
        share_entry(path, entries[body->captures[i]]);
    for (size_t rank = body->first_rank;
         rank < lowering->statics.fused->entries.count && entries[rank]->owner == body; rank++)
        share_entry(path, entries[rank]);
    for (Entry *closure = body->closures; closure; closure = closure->next)
        if (!closure->is_static)
            fill_entry(path, closure->body, locate(path, closure));
}

static Word divide_up(Word amount, Word unit) {
    return (amount + unit - 1) / unit;
}

/* How far hp must advance; see lower/layout.h. */
static Word toll(const Path *path) {
    Word pushed = path->count + path->framed;
    Word links = path->lowering->statics.link ? path->links : 0;
    if (!path->allocated && pushed < path->taken && links <= FREE_LINKS)
        return 0;
    Word for_stack = pushed > path->taken ? divide_up(pushed - path->taken, STACK_PER_WORD) : 1;
    Word for_links = divide_up(links, LINKS_PER_WORD);
    Word most = for_stack > for_links ? for_stack : for_links;
    return most > path->allocated ? most : path->allocated;
}

static void advance(Path *path, uint32_t target, Word amount) {
    if (amount)
        path_assign(path, target, OP_SET, plus(variable(target), amount), number(0));
}

static void settle_counters(Path *path, Operand self) {
    path_assign(path, VARIABLE_SELF, OP_SET, self, number(0));
    Word words = toll(path);
    path->lowering->pays_toll |= words != 0;
    advance(path, VARIABLE_HP, words);
    if (path->lowering->statics.link) {
        advance(path, VARIABLE_M, path->cost.m);
        advance(path, VARIABLE_E, path->cost.e);
    }
}

void path_leave(Path *path, Operand self) {
    for (uint32_t i = 0; i < path->count; i++) {
        Operand word = path_word(path, path->pending[i]);
        path_emit(path, OP_POKE, number(i - path->taken), word);
    }
    if (path->count != path->taken)
        path_emit(path, OP_MOVE, number(path->count - path->taken), number(0));
    settle_counters(path, self);
}

bool path_repeat(Path *path, Operand self) {
    Lowering *lowering = path->lowering;
    uint32_t arity = lowering->body->arity;
    if (!arity || path->count != arity || path->taken != arity)
        return false;
    Operand words[MAX_ARITY];
    for (uint32_t i = 0; i < arity; i++)
        words[i] = path_compute(path, OP_SET, path_word(path, path->pending[i]), number(0));
    settle_counters(path, self);
    Operand limit = path_load(path, number(0), AT_LIMIT);
    path_emit(path, OP_IF_RARELY_ABOVE, variable(VARIABLE_HP), limit);
    for (uint32_t i = 0; i < arity; i++)
        path_emit(path, OP_POKE, number((Word)i - arity), words[i]);
    path_emit(path, OP_JUMP, symbol_address(SYMBOL_COLLECT), number(0));
    path_emit(path, OP_END, number(0), number(0));
    for (uint32_t i = 0; i < arity; i++)
        if (lowering->carried[i].variable)
            path_assign(path, lowering->carried[i].variable, OP_SET, words[arity - 1 - i],
                        number(0));
    path_emit(path, OP_REPEAT, number(0), number(0));
    return lowering->loops = true;
}
