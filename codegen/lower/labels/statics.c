/* Places a term's infos and static entries. */
#include "codegen/lower/labels/statics.h"

enum { SHARED_CONSTRUCTORS = 256, DESCRIPTOR_WORDS = sizeof(Descriptor) / sizeof(Word) };

Statics statics_open(Unit *unit, const Fused *fused, Word first_address) {
    return (Statics){.unit = unit,
                     .table = &fused->fragment->table,
                     .fused = fused,
                     .link = unit->options.counts ? CHAIN_LINK : 0,
                     .end = first_address,
                     .placements = POOL_NEW(&unit->pool, Placement, fused->bodies.count)};
}

static void add_word(Statics *statics, Fields *fields, Word word) {
    POOL_PUSH(&statics->unit->pool, *fields, number(word));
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

static const Body *like_constructor(Statics *statics, const Body *body) {
    for (size_t i = 0; i < statics->constructors.count; i++) {
        const Body *other = statics->constructors.items[i];
        if (other->shape == body->shape &&
            (!statics->link || (other->cost.m == body->cost.m && other->cost.e == body->cost.e)))
            return other;
    }
    if (statics->constructors.count < SHARED_CONSTRUCTORS)
        POOL_PUSH(&statics->unit->pool, statics->constructors, body);
    return body;
}

size_t statics_label(Statics *statics, const Body *body) {
    body = body->shape ? like_constructor(statics, body) : body;
    Placement *placement = &statics->placements[body->index];
    if (!placement->label) {
        placement->label =
            unit_declare(statics->unit, TYPE_LABEL, statics->table, body->entry->position);
        POOL_PUSH(&statics->unit->pool, statics->unlowered, body);
    }
    return placement->label;
}

void statics_describe(Statics *statics, const Body *body, size_t label) {
    POOL_PUSH(&statics->unit->pool, statics->descriptors, symbol_address(label));
    Cost cost = body->shape ? body->cost : (Cost){0, 0};
    const Word rest[DESCRIPTOR_WORDS - 1] = {statics->placements[body->index].info,
                                             body->kind,
                                             statics_size(statics, body),
                                             statics_references(body),
                                             body->arity,
                                             statics->binders.count,
                                             body->shape,
                                             cost.m,
                                             cost.e,
                                             body->index};
    for (size_t i = 0; i < DESCRIPTOR_WORDS - 1; i++)
        add_word(statics, &statics->descriptors, rest[i]);
}

Word statics_info(Statics *statics, const Body *body) {
    Placement *placement = &statics->placements[body->index];
    statics->lacking |= !placement->info;
    if (placement->info || statics->frozen)
        return placement->info;
    placement->info =
        reserve_words(statics, body->kind == KIND_THUNK ? THUNK_INFO_SIZE : INFO_SIZE);
    if (body->entry->is_static) {
        reserve_words(statics, statics_size(statics, body));
        POOL_PUSH(&statics->unit->pool, statics->unwritten, body);
    }
    statics_describe(statics, body, statics_label(statics, body));
    for (uint32_t i = 0; i < body->arity; i++)
        add_word(statics, &statics->binders,
                 code_link(statics->table, body->parameters[i]->position));
    return placement->info;
}

Word statics_entry(Statics *statics, Entry *entry) {
    if (entry->kind == ENTRY_CONSTANT) {
        statics->lacking |= !entry->address;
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
    while (statics->unwritten.count)
        write_static(statics, ARRAY_POP(statics->unwritten));
    return statics->unlowered.count ? ARRAY_POP(statics->unlowered) : NULL;
}

ImageFields statics_close(Statics *statics, Word root) {
    ImageFields code = {.root = number(root),
                        .end = number(statics->end),
                        .descriptor_count = number(statics->descriptors.count / DESCRIPTOR_WORDS),
                        .static_words = number(statics->entries.count),
                        .binder_count = number(statics->binders.count),
                        .constant_count = number(statics->constants.count / 2)};
    code.descriptors = unit_fields(statics->unit, TYPE_DESCRIPTORS, "infos", &statics->descriptors);
    code.statics = unit_fields(statics->unit, TYPE_WORDS, "statics", &statics->entries);
    code.binders = unit_fields(statics->unit, TYPE_WORDS, "binders", &statics->binders);
    code.constants = unit_fields(statics->unit, TYPE_WORDS, "constants", &statics->constants);
    return code;
}
