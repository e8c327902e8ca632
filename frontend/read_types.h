/* What the reader is told, and what it returns. */
#ifndef LAMC_FRONTEND_READ_TYPES_H
#define LAMC_FRONTEND_READ_TYPES_H

#include "base/arena.h"
#include "base/status.h"
#include "frontend/outline.h"

typedef enum {
    SYNTAX_BY_EXTENSION,
    SYNTAX_LAM,
    SYNTAX_DEBRUIJN,
    SYNTAX_BLC,
    SYNTAX_BLC8,
    SYNTAX_LETTERS,
    SYNTAX_SEXP,
    SYNTAX_DEBRUIJN0
} Syntax;

/* The values of --from, in the order of Syntax. */
#define SYNTAX_CHOICES "lam|debruijn|blc|blc8|letters|sexp|debruijn0"

static inline bool syntax_is_nameless(Syntax syntax) {
    return syntax == SYNTAX_DEBRUIJN || syntax == SYNTAX_DEBRUIJN0;
}

/* Whether a definition sees itself. LET_DEFAULT is LET_REC, with a warning where that matters. */
typedef enum { LET_DEFAULT, LET_REC, LET_PLAIN } LetMode;

/* All zeros are the defaults. */
typedef struct {
    Syntax syntax;
    LetMode let;
    bool open;           /* free variables are constants, and not errors */
    const char *library; /* the folder of installed libraries, or NULL */
    bool definitions;    /* the input's definitions are wanted too */
    bool takes_input;    /* the term is applied straight to the input of --io */

    /* Either of these asks for an outline (outline.h), with that part and the terms' texts. */
    bool assertions; /* the input then needs no term */
    bool folded;
} ReadOptions;

/* The terms of one input. Everything here lives in the arenas, until terms_free. */
typedef struct {
    const CodeTable *tables;
    const uint32_t *lines; /* where each term starts, from 1 */
    size_t count;          /* at least 1, unless the options ask for assertions */
    const uint8_t *rest;   /* the bytes after the term of a BLC file, which --io reads first */
    size_t rest_size;
    const char *const *imports; /* the paths of the files that it imports, however indirectly */
    size_t import_count;
    Arena *arena;
    CodeTable definitions; /* as in definitions.h, if the options ask for them */
    Outline outline;       /* all zeros unless the options ask for it, and for BLC */
    Arena *outline_arena;
} Terms;

static inline void terms_free(Terms *terms) {
    arena_close(terms->arena);
    arena_close(terms->outline_arena);
    *terms = (Terms){0};
}

/* For frontend/stream.h. */
typedef struct TermStream TermStream;

typedef enum {
    STREAM_TERM,
    STREAM_END,
    STREAM_WAITING /* ask again once stream_descriptor can be read */
} StreamState;

typedef struct {
    StreamState state;
    CodeTable table; /* lives until the next call on the stream */
    uint64_t line;
} StreamTerm;

#endif
