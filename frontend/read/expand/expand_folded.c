/* Each definition and numeral that the terms need becomes a fold, in the order of the binding
 * groups. The expander then writes each use as the variable of its fold.
 *
 * A definition is hidden if the input cannot name it, as when a file has its own `true` and calls
 * the prelude's `isZero`. A hidden definition that is recursive could be neither named nor written
 * out. So its whole group is one hidden fold, a fixed point, as it is in an ordinary table. */
#include "frontend/read/expand/expand_folded.h"

enum { FOLDING_AMBIGUOUS = -1 };

/* What a fold is made from: a use of a numeral, a definition or a group. */
typedef struct {
    const NameUse *numeral;
    const ReaderItem *definition;
    BindingGroup *group;
    bool is_hidden;
} FoldSource;

/* The indices in these arrays are stored plus 1, and 0 means none. */
typedef struct {
    Reader *reader;
    Expander *expander;
    ARRAY(int64_t) scope; /* by name: the definition that it means, or FOLDING_AMBIGUOUS */
    IndexArray of_numeral, of_definition, of_use; /* folds; the first is by name */
    ARRAY(FoldSource) sources;
    uint64_t size; /* of the table */
} Folding;

static void folding_find_scope(Folding *folding, const ReaderItem *terms, size_t count) {
    const Reader *reader = folding->reader;
    const IndexArray *exports = &reader->modules.items[0].exports;
    int64_t *scope = folding->scope.items;
    for (size_t i = 0; i < exports->count; i++) {
        int64_t *meaning = &scope[reader->definitions.items[exports->items[i]].name];
        *meaning = *meaning ? FOLDING_AMBIGUOUS : (int64_t)exports->items[i] + 1;
    }
    for (size_t name = 0; name < reader->meanings.count; name++)
        if (!scope[name])
            scope[name] = reader->meanings.items[name].kept;
    /* If a term uses a name that two imports define, they agree. */
    for (size_t i = 0; i < count; i++)
        for (uint32_t j = terms[i].first_use; j < terms[i].end_use; j++) {
            NameUse use = reader->uses.items[j];
            if (use.kind == USE_DEFINITION && scope[use.name] == FOLDING_AMBIGUOUS)
                scope[use.name] = (int64_t)use.target + 1;
        }
}

static void folding_mark_uses(const Reader *reader, const ReaderItem *item) {
    for (uint32_t use = item->first_use; use < item->end_use; use++)
        if (reader->uses.items[use].kind == USE_DEFINITION)
            reader_group(reader, reader->uses.items[use].target)->needed = true;
}

/* Returns the new fold plus 1. */
static uint32_t folding_add(Folding *folding, FoldSource source) {
    folding->expander->builder.failed |= !ARRAY_PUSH(folding->sources, source);
    folding->size++;
    return (uint32_t)folding->sources.count;
}

static void folding_add_numerals(Folding *folding, const ReaderItem *item) {
    for (uint32_t i = item->first_use; i < item->end_use; i++) {
        const NameUse *use = &folding->reader->uses.items[i];
        if (use->kind == USE_NUMERAL && !folding->of_numeral.items[use->name])
            folding->of_numeral.items[use->name] = folding_add(
                folding, (FoldSource){use, .is_hidden = folding->scope.items[use->name] != 0});
    }
}

static void folding_add_group(Folding *folding, BindingGroup *group) {
    const Reader *reader = folding->reader;
    const uint32_t *members = &reader->members.items[group->first_member];
    for (uint32_t i = 0; i < group->count; i++)
        folding_add_numerals(folding, &reader->definitions.items[members[i]]);
    bool needs_fixed_point = false;
    for (uint32_t i = 0; i < group->count; i++) {
        const ReaderItem *item = &reader->definitions.items[members[i]];
        bool is_hidden = folding->scope.items[item->name] != (int64_t)members[i] + 1;
        if (is_hidden && group->recursive)
            needs_fixed_point = true;
        else
            folding->of_definition.items[members[i]] =
                folding_add(folding, (FoldSource){.definition = item, .is_hidden = is_hidden});
    }
    if (needs_fixed_point)
        group->binder = folding_add(folding, (FoldSource){.group = group, .is_hidden = true}) - 1;
}

static void folding_choose(Folding *folding, const ReaderItem *terms, size_t count) {
    const Reader *reader = folding->reader;
    for (size_t i = 0; i < count; i++) {
        folding_mark_uses(reader, &terms[i]);
        folding_add_numerals(folding, &terms[i]);
    }
    for (size_t i = reader->members.count; i-- > 0;)
        if (reader_group(reader, reader->members.items[i])->needed)
            folding_mark_uses(reader, &reader->definitions.items[reader->members.items[i]]);
    for (size_t i = 0; i < reader->groups.count; i++)
        if (reader->groups.items[i].needed)
            folding_add_group(folding, &reader->groups.items[i]);
    for (size_t i = 0; i < reader->uses.count; i++) {
        NameUse use = reader->uses.items[i];
        if (use.kind == USE_DEFINITION)
            folding->of_use.items[i] = folding->of_definition.items[use.target];
        else if (use.kind == USE_NUMERAL)
            folding->of_use.items[i] = folding->of_numeral.items[use.name];
    }
}

static void folding_measure(Folding *folding, const ReaderItem *terms, size_t count) {
    Expander *expander = folding->expander;
    for (size_t i = 0; i < count; i++)
        folding->size += expand_measure_item(expander, &terms[i]);
    for (size_t i = 0; i < folding->sources.count; i++) {
        FoldSource source = folding->sources.items[i];
        if (source.numeral)
            folding->size += expand_measure_use(expander, source.numeral);
        else if (source.definition)
            folding->size += expand_measure_item(expander, source.definition);
        else /* without the redex that would bind it */
            folding->size += expand_measure_group(expander, source.group) - 2;
    }
}

static void folding_write_body(Expander *expander, FoldSource source) {
    if (source.numeral) {
        expand_use(expander, source.numeral);
    } else if (source.definition) {
        expand_item(expander, source.definition);
    } else {
        Position fold = source.group->binder;
        expand_group(expander, source.group);
        source.group->binder = fold;
    }
}

static void folding_write(Folding *folding, const ReaderItem *terms, size_t count,
                          FoldedTerms *folded) {
    Expander *expander = folding->expander;
    TableBuilder *builder = &expander->builder;
    Position *roots = builder_alloc(builder, count, sizeof *roots);
    Fold *folds = builder_alloc(builder, folding->sources.count, sizeof *folds);
    if (!roots || !folds || !builder_begin(builder, (size_t)folding->size))
        return;
    for (size_t i = 0; i < folding->sources.count; i++) {
        FoldSource source = folding->sources.items[i];
        if (source.group)
            builder_lambda(builder, "group");
        else
            expand_named(expander, CODE_ABSTRACTION,
                         source.numeral ? source.numeral->name : source.definition->name);
    }
    for (size_t i = 0; i < count; i++) {
        roots[i] = builder->size;
        expand_item(expander, &terms[i]);
    }
    for (size_t i = 0; i < folding->sources.count; i++) {
        FoldSource source = folding->sources.items[i];
        folds[i] = (Fold){builder->size, source.numeral != NULL, source.is_hidden};
        folding_write_body(expander, source);
    }
    if (builder_end(builder, 1))
        *folded = (FoldedTerms){ARRAY_LAST(builder->tables), roots, folds,
                                (uint32_t)folding->sources.count};
}

Status expand_folded(Expander *expander, const ReaderItem *terms, size_t count,
                     FoldedTerms *folded) {
    Reader *reader = expander->reader;
    Folding folding = {.reader = reader, .expander = expander};
    Status status = STATUS_OK;
    expander->builder.failed |= !ARRAY_EXTEND(folding.scope, reader->meanings.count + 1) ||
                                !ARRAY_EXTEND(folding.of_numeral, reader->meanings.count + 1) ||
                                !ARRAY_EXTEND(folding.of_definition, reader->definitions.count) ||
                                !ARRAY_EXTEND(folding.of_use, reader->uses.count);
    if (!expander->builder.failed) {
        folding_find_scope(&folding, terms, count);
        folding_choose(&folding, terms, count);
        expander->folds = folding.of_use.items;
        folding_measure(&folding, terms, count);
        if (folding.size > CODE_MAX_NODES)
            status = diagnostic_too_large(NULL, 0);
        else
            folding_write(&folding, terms, count, folded);
        expander->folds = NULL;
    }
    for (size_t i = 0; i < reader->groups.count; i++)
        reader->groups.items[i].needed = false;
    ARRAY_FREE(folding.scope);
    ARRAY_FREE(folding.of_numeral);
    ARRAY_FREE(folding.of_definition);
    ARRAY_FREE(folding.of_use);
    ARRAY_FREE(folding.sources);
    return status;
}
