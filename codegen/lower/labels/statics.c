/* Places a term's infos and static entries. */
#include "codegen/lower/labels/statics.h"

enum { SHARED_CONSTRUCTORS = 256 };

Statics statics_open(Unit *unit, const Fused *fused, Word first_address) {
    return (Statics){.unit = unit,
                     .table = &fused->fragment->table,
                     .fused = fused,
                     .link = unit->options.counts ? CHAIN_LINK : 0,
                     .end = first_address,
                     .placements = POOL_NEW(unit->pool, Placement, fused->bodies.count)};
}

static void add_word(Statics *statics, WordArray *words, Word word) {
    POOL_PUSH(statics->unit->pool, *words, word);
}

static Word reserve_words(Statics *statics, Word words) {
    return (statics->end += words) - words;
}

Word statics_references(const Body *body) {
    return body->shape ? body->call.count : body->wide ? 1 : body->capture_count;
}

Word statics_size(const Statics *statics, const Body *body) {
    Word size = 1 + statics_references(body);
    return statics->link && body->kind == KIND_THUNK && size < EVALUATED_SIZE ? EVALUATED_SIZE
                                                                              : size;
}

static const Body *first_equal_constructor(Statics *statics, const Body *body) {
    for (size_t i = 0; i < statics->constructors.count; i++) {
        const Body *other = statics->constructors.items[i];
        if (other->shape == body->shape &&
            (!statics->link || (other->cost.m == body->cost.m && other->cost.e == body->cost.e)))
            return other;
    }
    if (statics->constructors.count < SHARED_CONSTRUCTORS)
        POOL_PUSH(statics->unit->pool, statics->constructors, body);
    return body;
}

size_t statics_declare_label(Statics *statics, const Body *body) {
    static const char *const roles[] = {
        [KIND_FUNCTION] = "function", [KIND_KNOT] = "knot", [KIND_THUNK] = "thunk"};
    return unit_declare(statics->unit, TYPE_LABEL, body->shape ? "constructor" : roles[body->kind],
                        statics->table, body->entry->position);
}

size_t statics_label(Statics *statics, const Body *body) {
    body = body->shape ? first_equal_constructor(statics, body) : body;
    Placement *placement = &statics->placements[body->index];
    if (!placement->label) {
        placement->label = statics_declare_label(statics, body);
        POOL_PUSH(statics->unit->pool, statics->labels_to_lower, body);
    }
    return placement->label;
}

void statics_describe(Statics *statics, const Body *body, size_t label) {
    const Position *origins = statics->fused->fragment->origins, position = body->entry->position;
    Cost cost = body->shape ? body->cost : (Cost){0, 0};
    POOL_PUSH(statics->unit->pool, statics->descriptors,
              (Descriptor){.offset = label,
                           .address = statics->placements[body->index].info,
                           .kind = body->kind,
                           .size = statics_size(statics, body),
                           .references = statics_references(body),
                           .arity = body->arity,
                           .binders = statics->binders.count,
                           .shape = body->shape,
                           .m = cost.m,
                           .e = cost.e,
                           .position = origins ? origins[position] : position,
                           .body = body->index});
}

Word statics_info(Statics *statics, const Body *body) {
    Placement *placement = &statics->placements[body->index];
    statics->refused |= !placement->info;
    if (placement->info || statics->frozen)
        return placement->info;
    placement->info =
        reserve_words(statics, body->kind == KIND_THUNK ? THUNK_INFO_SIZE : INFO_SIZE);
    if (body->entry->is_static) {
        reserve_words(statics, statics_size(statics, body));
        POOL_PUSH(statics->unit->pool, statics->entries_to_write, body);
    }
    statics_describe(statics, body, statics_label(statics, body));
    for (uint32_t i = 0; i < body->arity; i++)
        add_word(statics, &statics->binders,
                 code_link(statics->table, body->parameters[i]->position));
    return placement->info;
}

Word statics_entry(Statics *statics, Entry *entry) {
    if (entry->kind == ENTRY_CONSTANT) {
        statics->refused |= !entry->address;
        if (!entry->address && !statics->frozen) {
            entry->address = reserve_words(statics, CONSTANT_SIZE);
            add_word(statics, &statics->constants, code_link(statics->table, entry->position));
            add_word(statics, &statics->constants, entry->address);
        }
        return entry->address;
    }
    return statics_info(statics, entry->kind == ENTRY_SELF ? entry->owner : entry->body) +
           INFO_SIZE;
}

static void write_static(Statics *statics, const Body *body) {
    add_word(statics, &statics->entries, statics_entry(statics, body->entry));
    add_word(statics, &statics->entries, statics_size(statics, body));
    add_word(statics, &statics->entries, statics_info(statics, body));
    for (Word i = statics_references(body); i--;) {
        Atom field = body->call.arguments[i];
        add_word(statics, &statics->entries,
                 statics_entry(statics, field.entry) + field.chain * statics->link);
    }
}

const Body *statics_next(Statics *statics) {
    while (statics->entries_to_write.count)
        write_static(statics, ARRAY_POP(statics->entries_to_write));
    return statics->labels_to_lower.count ? ARRAY_POP(statics->labels_to_lower) : NULL;
}

Image statics_close(const Statics *statics, Word root) {
    return (Image){.root = root,
                   .end = statics->end,
                   .descriptors = statics->descriptors.items,
                   .descriptor_count = statics->descriptors.count,
                   .statics = statics->entries.items,
                   .static_words = statics->entries.count,
                   .binders = statics->binders.items,
                   .binder_count = statics->binders.count,
                   .constants = statics->constants.items,
                   .constant_count = statics->constants.count / 2};
}
