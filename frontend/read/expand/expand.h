/* Writing terms out one after another, for a stream. */
#ifndef LAMC_FRONTEND_READ_EXPAND_EXPAND_H
#define LAMC_FRONTEND_READ_EXPAND_EXPAND_H

#include "frontend/read/common/builder.h"
#include "frontend/read/common/reader.h"

/* An application whose argument is still to come. Until then its link is that argument's tree. */
typedef struct {
    Position application;
    uint32_t level;
} PendingArgument;

/* All zeros but the reader and the builder's first fields is a new one. */
typedef struct {
    Reader *reader;
    TableBuilder builder;
    IndexArray needed; /* the groups of the current term */
    ARRAY(Position) binders;
    ARRAY(PendingArgument) pending;
    const ReaderItem *broken; /* a needed definition that has an unbound name, and that name */
    uint32_t unbound;
    uint32_t alone_size; /* for expand_alone */
} Expander;

/* The builder must be transient. */
Status expand_next(Expander *expander, const ReaderItem *term, CodeTable *table);

/* Frees the expander, as builder_finish does its builder. */
Status expand_finish(Expander *expander, Status status, Terms *terms);

#endif
