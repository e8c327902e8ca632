/* A normal form as a stream of pieces, so that nobody has to build it.
 *
 * Every normal form is \x1...\xn. h t1 ... tk. Its pieces are n abstractions, then the head h
 * with its arity k, then the pieces of t1 to tk. So \f.\x.f x is: abstraction f, abstraction x,
 * variable of level 0 and arity 1, variable of level 1 and arity 0. The stream ends when every
 * head has had its arguments.
 */
#ifndef LAMC_FRONTEND_PIECE_H
#define LAMC_FRONTEND_PIECE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    PIECE_ABSTRACTION, /* name: the binder's source name */
    PIECE_VARIABLE,    /* level: how many abstractions enclose its binder; arity */
    PIECE_CONSTANT,    /* name, arity */
    PIECE_BYTE         /* level: a byte; short for all the pieces of its list of 8 bits (--io) */
} PieceKind;

typedef struct {
    union {
        const char *name; /* lives as long as the code table that it came from */
        uint64_t level;
    };
    uint32_t arity;
    PieceKind kind;
} Piece;

static inline bool piece_is_variable(Piece piece, uint64_t level, uint32_t arity) {
    return piece.kind == PIECE_VARIABLE && piece.level == level && piece.arity == arity;
}

#endif
