/* Well-named code tables: the one form in which a term leaves the front end.
 *
 * A table lists the nodes of a term in prefix order, and a node's index is its position. The body
 * of an abstraction and the function of an application are at the next position, so a subterm is
 * a range of positions. A variable is the position of its binder, which makes the code well-named.
 * \x.x x is: 0 abstraction x, 1 application with its argument at 3, 2 and 3 variables bound at 0.
 */
#ifndef LAMC_FRONTEND_CODE_H
#define LAMC_FRONTEND_CODE_H

#include <stddef.h>
#include <stdint.h>

/* The most nodes that the terms of one input may have together. */
#define CODE_MAX_NODES 100000000u

typedef uint32_t Position;

typedef enum {
    CODE_VARIABLE,    /* link: the position of its binder */
    CODE_ABSTRACTION, /* link: the binder's source name, as an index into names */
    CODE_APPLICATION, /* link: the position of the argument */
    CODE_CONSTANT     /* link: the name of a free variable, as an index into names */
} CodeKind;

/* The kind in the low two bits and the link above them. */
typedef uint32_t CodeNode;

/* A view: whoever made the table owns its arrays. Names are distinct, in UTF-8. */
typedef struct { /* NOLINT(clang-analyzer-optin.performance.Padding): each size follows its array */
    const CodeNode *nodes;
    uint32_t size;
    const char *const *names;
    uint32_t name_count;
} CodeTable;

static inline CodeNode code_node(CodeKind kind, uint32_t link) {
    return link << 2 | (uint32_t)kind;
}

static inline CodeKind code_kind(const CodeTable *table, Position position) {
    return (CodeKind)(table->nodes[position] & 3);
}

static inline uint32_t code_link(const CodeTable *table, Position position) {
    return table->nodes[position] >> 2;
}

#endif
