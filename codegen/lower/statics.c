/* Places a term's infos and static entries. */
#include "codegen/lower/statics.h"

enum { SHARED_CONSTRUCTORS = 256, DESCRIPTOR_WORDS = sizeof(Descriptor) / sizeof(Word) };

Image image_open(Unit *unit, const CodeTable *table, const Fused *fused) {
    return (Image){.unit = unit,
                   .table = table,
                   .fused = fused,
                   .link = unit->options.counts ? CHAIN_LINK : 0,
                   .end = PROGRAM_BASE,
                   .placements = POOL_NEW(&unit->pool, Placement, fused->bodies.count)};
}

static void add_word(Image *image, Fields *fields, Word word) {
    POOL_PUSH(&image->unit->pool, *fields, number(word));
}

static Word reserve_words(Image *image, Word words) {
    return (image->end += words) - words;
}

Word image_references(const Body *body) {
    return body->shape ? body->call.count : body->wide ? 1 : body->capture_count;
}

Word image_size(const Image *image, const Body *body) {
    Word size = 1 + image_references(body);
    return image->link && body->kind == KIND_THUNK && size < EVALUATED_SIZE ? EVALUATED_SIZE : size;
}

static const Body *like_constructor(Image *image, const Body *body) {
    for (size_t i = 0; i < image->constructors.count; i++) {
        const Body *other = image->constructors.items[i];
        if (other->shape == body->shape &&
            (!image->link || (other->cost.m == body->cost.m && other->cost.e == body->cost.e)))
            return other;
    }
    if (image->constructors.count < SHARED_CONSTRUCTORS)
        POOL_PUSH(&image->unit->pool, image->constructors, body);
    return body;
}

size_t image_label(Image *image, const Body *body) {
    body = body->shape ? like_constructor(image, body) : body;
    Placement *placement = &image->placements[body->index];
    if (!placement->label) {
        placement->label =
            unit_declare(image->unit, TYPE_LABEL, image->table, body->entry->position);
        POOL_PUSH(&image->unit->pool, image->unlowered, body);
    }
    return placement->label;
}

Word image_info(Image *image, const Body *body) {
    Placement *placement = &image->placements[body->index];
    if (placement->info)
        return placement->info;
    placement->info = reserve_words(image, body->kind == KIND_THUNK ? THUNK_INFO_SIZE : INFO_SIZE);
    Operand label = symbol_address(image_label(image, body));
    POOL_PUSH(&image->unit->pool, image->descriptors, label);
    Cost cost = body->shape ? body->cost : (Cost){0, 0};
    const Word rest[DESCRIPTOR_WORDS - 1] = {placement->info,
                                             body->kind,
                                             image_size(image, body),
                                             image_references(body),
                                             body->arity,
                                             image->binders.count,
                                             body->shape,
                                             cost.m,
                                             cost.e};
    for (size_t i = 0; i < DESCRIPTOR_WORDS - 1; i++)
        add_word(image, &image->descriptors, rest[i]);
    for (uint32_t i = 0; i < body->arity; i++)
        add_word(image, &image->binders, body->parameters[i]->position);
    return placement->info;
}

Word image_static(Image *image, Entry *entry) {
    if (entry->kind == ENTRY_TABLE) {
        if (!entry->address) {
            entry->address = reserve_words(image, CUT_SIZE);
            add_word(image, &image->cuts, entry->position);
            add_word(image, &image->cuts, entry->address);
        }
        return entry->address;
    }
    const Body *body = entry->kind == ENTRY_SELF ? entry->owner : entry->body;
    Placement *placement = &image->placements[body->index];
    if (!placement->address) {
        placement->address = reserve_words(image, image_size(image, body));
        POOL_PUSH(&image->unit->pool, image->unwritten, body);
    }
    return placement->address;
}

static void write_static(Image *image, const Body *body) {
    add_word(image, &image->statics, image->placements[body->index].address);
    add_word(image, &image->statics, image_size(image, body));
    add_word(image, &image->statics, image_info(image, body));
    for (Word i = image_references(body); i--;) {
        Atom field = body->call.arguments[i];
        add_word(image, &image->statics,
                 image_static(image, field.entry) + field.chain * image->link);
    }
}

const Body *image_next(Image *image) {
    while (image->unwritten.count)
        write_static(image, ARRAY_POP(image->unwritten));
    return image->unlowered.count ? ARRAY_POP(image->unlowered) : NULL;
}

TermCode image_close(Image *image, Word root) {
    TermCode code = {.root = number(root),
                     .end = number(image->end),
                     .descriptor_count = number(image->descriptors.count / DESCRIPTOR_WORDS),
                     .static_words = number(image->statics.count),
                     .cut_count = number(image->cuts.count / 2)};
    code.descriptors = unit_fields(image->unit, TYPE_DESCRIPTORS, "infos", &image->descriptors);
    code.statics = unit_fields(image->unit, TYPE_WORDS, "statics", &image->statics);
    code.binders = unit_fields(image->unit, TYPE_WORDS, "binders", &image->binders);
    code.cuts = unit_fields(image->unit, TYPE_WORDS, "cuts", &image->cuts);
    return code;
}
