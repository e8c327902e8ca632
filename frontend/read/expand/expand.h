/* The expand stage: writes resolved terms out as code tables, with their numerals, strings and
 * definitions in full. Failures are reported here, and the caller frees the Terms. */
#ifndef LAMC_FRONTEND_READ_EXPAND_EXPAND_H
#define LAMC_FRONTEND_READ_EXPAND_EXPAND_H

#include "frontend/read/common/builder.h"
#include "frontend/read/common/reader.h"

/* Expands all the terms of the input, and frees its source to make room for them. */
Status expand_terms(Reader *reader, Terms *terms);

/* Expands the term that consists of a definition's name. */
Status expand_definition(Reader *reader, uint32_t definition, Terms *terms);

/* Expands a definition without those that it uses, for comparison. The table is not a proper one:
 * a use of definition d is a variable whose link is the table's size plus d. */
Status expand_alone(Reader *reader, uint32_t definition, Terms *terms);

/* A stream keeps an expander from term to term. A new one is all zeros, but for the reader and
 * the builder's first two fields. */
typedef struct {
    Reader *reader;
    TableBuilder builder;
    IndexArray needed;       /* the groups of the current term */
    ARRAY(Position) binders; /* by level */
    ARRAY(PendingArgument)
    pending;                  /* each application's link holds the tree of its argument, for now */
    const ReaderItem *broken; /* a needed definition that has an unbound name, and that name */
    uint32_t unbound;
    bool alone; /* under expand_alone, whose table has this size */
    uint32_t alone_size;
    const uint32_t *folds; /* under expand_folded, by use: its fold plus 1, or 0 */
} Expander;

/* Expands one term into a table that lives until the next call. The builder must be transient. */
Status expand_next(Expander *expander, const ReaderItem *term, CodeTable *table);

/* Expands one more term, for a builder that keeps its tables. *total has the nodes so far. */
Status expand_another(Expander *expander, const ReaderItem *term, uint64_t *total,
                      CodeTable *table);

/* Frees the expander, as builder_finish does its builder. */
Status expand_finish(Expander *expander, Status status, Terms *terms);

/* ---- The parts of a table, for expand_definitions.c and expand_folded.c ---- */

/* The size of one occurrence of a use, of an item, and of a group with its binder. Each marks the
 * groups that it uses, and adds those that were not marked to `needed`. */
uint64_t expand_measure_use(Expander *expander, const NameUse *use);
uint64_t expand_measure_item(Expander *expander, const ReaderItem *item);
uint64_t expand_measure_group(Expander *expander, const BindingGroup *group);

/* A table starts with the binders of the needed groups, in order, and ends with their values. */
void expand_binders(Expander *expander);
void expand_values(Expander *expander);

Position expand_named(Expander *expander, CodeKind kind, uint32_t name);
void expand_use(Expander *expander, const NameUse *use);
void expand_item(Expander *expander, const ReaderItem *item);

/* Writes the value of a group. If that is recursive, group->binder becomes the binder inside it. */
void expand_group(Expander *expander, BindingGroup *group);

#endif
