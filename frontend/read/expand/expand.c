/* A term is wrapped in a redex for each binding group that it needs, the earliest group
 * outermost. So
 *
 *     id = \x.x;  id id       becomes       (\id.id id) (\x.x)
 *
 * and a recursive definition f = t is bound to FIX (\f.t).
 *
 * A group of n > 1 definitions is one recursive binding of a balanced tree of pairs, numbered
 * like a heap: pair k holds 2k and 2k + 1, and member i is leaf n + i. A use of a member is that
 * binding applied to the booleans that lead to its leaf, so it has O(log n) nodes.
 *
 * Each term is measured first, and then written into a table of exactly that size.
 */
#include "frontend/read/expand/expand.h"

#include "base/sorted_set.h"

static const ReaderItem *expand_member(const Reader *reader, const BindingGroup *group,
                                       uint32_t i) {
    return &reader->definitions.items[reader->members.items[group->first_member + i]];
}

static uint32_t expand_leaf(const Reader *reader, uint32_t definition) {
    return reader_group(reader, definition)->count + reader->definitions.items[definition].member;
}

static uint32_t expand_depth(uint32_t leaf) {
    uint32_t depth = 0;
    while (leaf >>= 1)
        depth++;
    return depth;
}

uint64_t expand_measure_use(Expander *expander, const NameUse *use) {
    const Reader *reader = expander->reader;
    if (use->kind != USE_DEFINITION || expander->alone)
        return use->kind == USE_NUMERAL ? 2 * (uint64_t)use->target + 3 : 1;
    uint32_t group = reader->definitions.items[use->target].group;
    if (!reader->groups.items[group].needed) {
        reader->groups.items[group].needed = ARRAY_PUSH(expander->needed, group);
        expander->builder.failed |= !reader->groups.items[group].needed;
    }
    return 1 + (1 + BUILDER_BOOLEAN_SIZE) * expand_depth(expand_leaf(reader, use->target));
}

uint64_t expand_measure_item(Expander *expander, const ReaderItem *item) {
    uint64_t size = item->size;
    for (uint32_t i = item->first_use; i < item->end_use; i++) {
        const NameUse *use = &expander->reader->uses.items[i];
        if (use->kind == USE_UNBOUND) {
            expander->broken = item;
            expander->unbound = use->name;
        }
        bool is_folded = expander->folds && expander->folds[i];
        size += use->count * (is_folded ? 1 : expand_measure_use(expander, use));
    }
    return size;
}

uint64_t expand_measure_group(Expander *expander, const BindingGroup *group) {
    uint64_t size = 2 + (uint64_t)group->recursive * (TREE_FIX_SIZE + 1) +
                    (uint64_t)BUILDER_PAIR_SIZE * (group->count - 1);
    for (uint32_t member = 0; member < group->count; member++)
        size += expand_measure_item(expander, expand_member(expander->reader, group, member));
    return size;
}

/* Finds the groups that a term needs, and returns the size of its table. */
static uint64_t expand_measure(Expander *expander, const ReaderItem *term) {
    const Reader *reader = expander->reader;
    expander->needed.count = 0;
    uint64_t size = expand_measure_item(expander, term);
    for (size_t i = 0; i < expander->needed.count; i++)
        size += expand_measure_group(expander, &reader->groups.items[expander->needed.items[i]]);
    for (size_t i = 0; i < expander->needed.count; i++)
        reader->groups.items[expander->needed.items[i]].needed = false;
    return size;
}

/* Writes FIX = \f.(\x.x x) (\x.f (x x)), applied to whatever is written next. */
static void expand_fix(TableBuilder *builder) {
    Position whole = builder_add(builder, CODE_APPLICATION, 0);
    Position f = builder_lambda(builder, "f");
    Position halves = builder_add(builder, CODE_APPLICATION, 0);
    Position x = builder_lambda(builder, "x");
    builder_call(builder, x);
    builder_add(builder, CODE_VARIABLE, x);
    builder_link(builder, halves);
    x = builder_lambda(builder, "x");
    builder_call(builder, f);
    builder_call(builder, x);
    builder_add(builder, CODE_VARIABLE, x);
    builder_link(builder, whole);
}

static void expand_numeral(TableBuilder *builder, uint32_t value) {
    Position f = builder_lambda(builder, "f");
    Position x = builder_lambda(builder, "x");
    for (uint32_t i = 0; i < value; i++)
        builder_call(builder, f);
    builder_add(builder, CODE_VARIABLE, x);
}

static uint32_t expand_name(Expander *expander, uint32_t name) {
    uint32_t mangled = expander->reader->meanings.items[name].mangled;
    return builder_name(&expander->builder, mangled ? mangled - 1 : name);
}

Position expand_named(Expander *expander, CodeKind kind, uint32_t name) {
    return builder_add(&expander->builder, kind, expand_name(expander, name));
}

void expand_use(Expander *expander, const NameUse *use) {
    const Reader *reader = expander->reader;
    TableBuilder *builder = &expander->builder;
    if (use->kind == USE_CONSTANT || use->kind == USE_UNBOUND) {
        expand_named(expander, CODE_CONSTANT, use->name);
    } else if (use->kind == USE_NUMERAL) {
        expand_numeral(builder, use->target);
    } else if (expander->alone) {
        builder_add(builder, CODE_VARIABLE, expander->alone_size + use->target);
    } else {
        uint32_t leaf = expand_leaf(reader, use->target);
        uint32_t depth = expand_depth(leaf);
        Position outermost = builder->size;
        for (uint32_t i = 0; i < depth; i++)
            builder_add(builder, CODE_APPLICATION, 0);
        builder_add(builder, CODE_VARIABLE, reader_group(reader, use->target)->binder);
        while (depth-- > 0) {
            builder_link(builder, outermost + depth);
            builder_boolean(builder, (leaf >> depth & 1) == 0);
        }
    }
}

/* Writes one node of a tree. Returns the child to go on with, or READER_NONE at a leaf. */
static uint32_t expand_node(Expander *expander, uint32_t node) {
    TableBuilder *builder = &expander->builder;
    TreeKind kind = tree_kind(expander->reader, node);
    uint32_t link = tree_link(expander->reader, node);
    if (kind == TREE_VARIABLE) {
        builder_add(builder, CODE_VARIABLE, expander->binders.items[link]);
        return READER_NONE;
    }
    if (kind == TREE_USE) {
        if (expander->folds && expander->folds[link])
            builder_add(builder, CODE_VARIABLE, expander->folds[link] - 1);
        else
            expand_use(expander, &expander->reader->uses.items[link]);
        return READER_NONE;
    }
    if (kind == TREE_APPLICATION || kind == TREE_LET) {
        Position position =
            builder_add(builder, CODE_APPLICATION, kind == TREE_LET ? link : node - 1);
        PendingArgument argument = {position, (uint32_t)expander->binders.count};
        builder->failed |= !ARRAY_PUSH(expander->pending, argument);
        return kind == TREE_LET ? node - 1 : link;
    }
    if (kind == TREE_STRING) {
        NameEntry bytes = builder->names->entries.items[link];
        builder_list(builder, (const uint8_t *)bytes.text, bytes.size, false);
        return READER_NONE;
    }
    if (kind == TREE_FIX) {
        expand_fix(builder);
    } else {
        Position binder =
            kind == TREE_SKIP_LEVEL ? 0 : expand_named(expander, CODE_ABSTRACTION, link);
        builder->failed |= !ARRAY_PUSH(expander->binders, binder);
    }
    return node - 1;
}

/* Does what expand_item's loop would, for as long as the nodes are variables, applications and
 * abstractions and the stacks have room. A huge term spends its time here, so the state is in
 * local variables. Returns the first node that it has not written. */
static uint32_t expand_fast_path(Expander *expander, uint32_t node) {
    TableBuilder *builder = &expander->builder;
    const TreeNode *tree = expander->reader->tree.items;
    CodeNode *nodes = builder->nodes;
    Position *binders = expander->binders.items, size = builder->size;
    PendingArgument *pending = expander->pending.items;
    size_t level = expander->binders.count, waiting = expander->pending.count;
    for (;; size++) {
        TreeKind kind = (TreeKind)(tree[node] & 7);
        uint32_t link = tree[node] >> 3;
        if (kind == TREE_VARIABLE && waiting > 0) {
            nodes[size] = code_node(CODE_VARIABLE, binders[link]);
            PendingArgument argument = pending[--waiting];
            node = nodes[argument.application] >> 2;
            nodes[argument.application] = code_node(CODE_APPLICATION, size + 1);
            level = argument.level;
        } else if (kind == TREE_APPLICATION && waiting < expander->pending.capacity) {
            nodes[size] = code_node(CODE_APPLICATION, node - 1);
            pending[waiting++] = (PendingArgument){size, (uint32_t)level};
            node = link;
        } else if (kind == TREE_ABSTRACTION && level < expander->binders.capacity) {
            nodes[size] = code_node(CODE_ABSTRACTION, expand_name(expander, link));
            binders[level++] = size;
            node--;
        } else {
            break;
        }
    }
    builder->size = size;
    expander->binders.count = level;
    expander->pending.count = waiting;
    return node;
}

void expand_item(Expander *expander, const ReaderItem *item) {
    TableBuilder *builder = &expander->builder;
    expander->binders.count = 0;
    for (uint32_t node = item->root; node != READER_NONE && !builder->failed;) {
        node = expand_node(expander, expand_fast_path(expander, node));
        if (node == READER_NONE && expander->pending.count > 0) {
            PendingArgument argument = ARRAY_POP(expander->pending);
            node = code_link(&(CodeTable){.nodes = builder->nodes}, argument.application);
            builder_link(builder, argument.application);
            expander->binders.count = argument.level;
        }
    }
}

static void expand_bind_group(Expander *expander, BindingGroup *group) {
    group->binder = group->count > 1
                        ? builder_lambda(&expander->builder, "group")
                        : expand_named(expander, CODE_ABSTRACTION,
                                       expand_member(expander->reader, group, 0)->name);
}

void expand_group(Expander *expander, BindingGroup *group) {
    TableBuilder *builder = &expander->builder;
    if (group->recursive) {
        expand_fix(builder);
        expand_bind_group(expander, group);
    }
    Position seconds[32];
    size_t waiting = 0;
    for (uint32_t k = 1;; k++) {
        for (; k < group->count; k *= 2)
            seconds[waiting++] = builder_pair(builder);
        expand_item(expander, expand_member(expander->reader, group, k - group->count));
        if (waiting == 0)
            return;
        while (k % 2 == 1)
            k /= 2;
        builder_link(builder, seconds[--waiting]);
    }
}

void expand_binders(Expander *expander) {
    const IndexArray *needed = &expander->needed;
    for (size_t i = 0; i < needed->count; i++) {
        builder_add(&expander->builder, CODE_APPLICATION, 0);
        expand_bind_group(expander, &expander->reader->groups.items[needed->items[i]]);
    }
}

/* Each value is written after all its uses from outside, so expand_group may change the binder. */
void expand_values(Expander *expander) {
    const IndexArray *needed = &expander->needed;
    for (size_t i = needed->count; i-- > 0;) {
        builder_link(&expander->builder, (Position)(2 * i));
        expand_group(expander, &expander->reader->groups.items[needed->items[i]]);
    }
}

/* Writes a term's table. expand_measure must have just been called on the term. */
static void expand_term(Expander *expander, const ReaderItem *term, uint64_t size) {
    if (!builder_begin(&expander->builder, (size_t)size))
        return;
    if (expander->needed.count > 1)
        sorted_set_make(expander->needed.items, (uint32_t)expander->needed.count);
    expand_binders(expander);
    expand_item(expander, term);
    expand_values(expander);
    builder_end(&expander->builder, term->line);
}

/* Adds a term's size to the total. Fails if that passes the limit, or if the term needs a
 * definition that has an unbound name. */
static Status expand_check(Expander *expander, const ReaderItem *term, const Source *source,
                           uint64_t *total) {
    *total += expand_measure(expander, term);
    const Names *names = &expander->reader->names;
    if (expander->broken)
        return diagnostic_error(
            source, term->offset,
            "this needs the imported '%.80s', which has the unbound name '%.80s'",
            names_text(names, expander->broken->name), names_text(names, expander->unbound));
    return *total > CODE_MAX_NODES ? diagnostic_too_large(source, term->offset) : STATUS_OK;
}

Status expand_another(Expander *expander, const ReaderItem *term, uint64_t *total,
                      CodeTable *table) {
    uint64_t before = *total;
    Status status = expand_check(expander, term, &expander->reader->modules.items[0].source, total);
    if (status != STATUS_OK)
        return status;
    expand_term(expander, term, *total - before);
    if (expander->builder.failed)
        return report_no_memory();
    *table = ARRAY_LAST(expander->builder.tables);
    return STATUS_OK;
}

Status expand_next(Expander *expander, const ReaderItem *term, CodeTable *table) {
    return expand_another(expander, term, &(uint64_t){0}, table);
}

Status expand_finish(Expander *expander, Status status, Terms *terms) {
    ARRAY_FREE(expander->needed);
    ARRAY_FREE(expander->binders);
    ARRAY_FREE(expander->pending);
    return builder_finish(&expander->builder, status, terms);
}

/* The source is that of the terms, or NULL. */
static Status expand_items(Reader *reader, ReaderItem *items, size_t count, Source *source,
                           Terms *terms) {
    Expander expander = {.reader = reader, .builder = {.names = &reader->names}};
    Status status = STATUS_OK;
    uint64_t total = 0;
    SourcePlace place = {.line = 1};
    for (size_t i = 0; i < count && status == STATUS_OK; i++) {
        status = expand_check(&expander, &items[i], source, &total);
        if (source)
            source_advance(source, &place, items[i].offset);
        items[i].line = (uint32_t)place.line;
    }
    if (source) /* No more errors can refer to the text, and the tables may need its memory. */
        source_free(source);
    for (size_t i = 0; i < count && status == STATUS_OK && !expander.builder.failed; i++)
        expand_term(&expander, &items[i], expand_measure(&expander, &items[i]));
    return expand_finish(&expander, status, terms);
}

Status expand_terms(Reader *reader, Terms *terms) {
    return expand_items(reader, reader->terms.items, reader->terms.count,
                        &reader->modules.items[0].source, terms);
}

Status expand_alone(Reader *reader, uint32_t definition, Terms *terms) {
    const ReaderItem *item = &reader->definitions.items[definition];
    Expander expander = {reader, {.names = &reader->names}, .alone = true};
    uint64_t size = expand_measure_item(&expander, item);
    expander.alone_size = (uint32_t)size;
    Status status = STATUS_OK;
    if (size > CODE_MAX_NODES) {
        status = diagnostic_too_large(&reader->modules.items[item->module].source, item->offset);
    } else if (builder_begin(&expander.builder, (size_t)size)) {
        expand_item(&expander, item);
        builder_end(&expander.builder, 1);
    }
    return expand_finish(&expander, status, terms);
}

Status expand_definition(Reader *reader, uint32_t definition, Terms *terms) {
    if (!ARRAY_RESERVE(reader->uses, reader->uses.count + 1) ||
        !ARRAY_RESERVE(reader->tree, reader->tree.count + 1))
        return report_no_memory();
    /* The term lies just past the ends of the arrays, so it leaves nothing behind. */
    uint32_t use = (uint32_t)reader->uses.count;
    ReaderItem term = {.root = (uint32_t)reader->tree.count, .first_use = use, .end_use = use + 1};
    reader->uses.items[use] = (NameUse){.count = 1, .kind = USE_DEFINITION, .target = definition};
    reader->tree.items[term.root] = tree_node(TREE_USE, use);
    return expand_items(reader, &term, 1, NULL, terms);
}
