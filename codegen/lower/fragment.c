/* A block's free variables are unknown when it is lowered, with one exception. A variable that a
 * redex binds to a closed abstraction stands for that code in every run of the block. This finds
 * the small ones, such as constructors and fixed-point combinators, and copies them with the block.
 */
#include "codegen/lower/fragment.h"

#include "frontend/free_variables.h"
#include "runtime/abi.h"

enum { LARGEST_DEFINITION = 64, DEFINITION_DEPTH = 4, MOST_DEFINITIONS = 64, LONGEST_REDEX = 64 };

typedef struct {
    Position binder, value;
    uint32_t size;
    Position copied_binder;
} LetBinding;

typedef struct {
    const CodeTable *table;
    SortedSet outer;                       /* the block's free variables, outermost first */
    LetBinding bindings[MOST_DEFINITIONS]; /* each after those that it uses */
    uint32_t binding_count, examined;
    CodeNode *nodes;
    Position *origins;
    uint32_t size;
} Extraction;

/* The u of (\x.t) u, of (\y.\x.t) v u, and so on; or 0. */
static Position value_of_binder(const CodeTable *table, Position binder) {
    for (Position p = binder, owed = 1; p-- && binder - p <= LONGEST_REDEX;) {
        if (code_kind(table, p) == CODE_ABSTRACTION)
            owed++;
        else if (code_kind(table, p) != CODE_APPLICATION)
            break;
        else if (!--owed)
            return code_link(table, p);
    }
    return 0;
}

static LetBinding *find_binding(Extraction *extraction, Position binder) {
    for (uint32_t i = 0; i < extraction->binding_count; i++)
        if (extraction->bindings[i].binder == binder)
            return &extraction->bindings[i];
    return NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most DEFINITION_DEPTH deep */
static bool add_binding(Extraction *extraction, Position binder, uint32_t depth) {
    const CodeTable *table = extraction->table;
    if (find_binding(extraction, binder))
        return true;
    Position value = value_of_binder(table, binder), p = value;
    if (!value || code_kind(table, value) != CODE_ABSTRACTION || depth == DEFINITION_DEPTH ||
        extraction->examined++ > 4 * MOST_DEFINITIONS)
        return false;
    for (uint32_t owed = 1; owed; p++) {
        CodeKind kind = code_kind(table, p);
        owed +=
            (uint32_t)(kind == CODE_APPLICATION) - (kind == CODE_VARIABLE || kind == CODE_CONSTANT);
        if (p - value == LARGEST_DEFINITION ||
            (kind == CODE_VARIABLE && code_link(table, p) < value &&
             !add_binding(extraction, code_link(table, p), depth + 1)))
            return false;
    }
    if (extraction->binding_count == MOST_DEFINITIONS)
        return false;
    extraction->bindings[extraction->binding_count++] = (LetBinding){binder, value, p - value, 0};
    return true;
}

static Position copied_binder(Extraction *extraction, Position binder) {
    const LetBinding *binding = find_binding(extraction, binder);
    if (binding)
        return binding->copied_binder;
    return sorted_set_rank(extraction->outer, binder);
}

static void copy_subterm(Extraction *extraction, Position start, uint32_t size) {
    Position first = extraction->size;
    for (Position p = start; p < start + size; p++) {
        CodeKind kind = code_kind(extraction->table, p);
        uint32_t link = code_link(extraction->table, p);
        if (kind == CODE_VARIABLE && link < start)
            link = copied_binder(extraction, link);
        else if (kind == CODE_VARIABLE || kind == CODE_APPLICATION)
            link = link - start + first;
        extraction->origins[extraction->size] = p;
        extraction->nodes[extraction->size++] = code_node(kind, link);
    }
}

Fragment fragment_of_block(Pool *pool, const CodeTable *table, Position position, uint32_t size,
                           bool with_definitions) {
    Extraction extraction = {
        .table = table,
        .outer = free_variables_of(table, position, size, POOL_NEW(pool, Position, size))};
    uint32_t outer = extraction.outer.count, total = outer + size;
    for (uint32_t i = 0; with_definitions && i < outer; i++)
        add_binding(&extraction, extraction.outer.items[i], 0);
    for (uint32_t i = 0; i < extraction.binding_count; i++)
        total += 2 + extraction.bindings[i].size;

    CodeNode *nodes = extraction.nodes = POOL_NEW(pool, CodeNode, total);
    extraction.origins = POOL_NEW(pool, Position, total);
    for (uint32_t i = 0; i < outer; i++)
        nodes[extraction.size++] = table->nodes[extraction.outer.items[i]];
    for (uint32_t i = 0; i < extraction.binding_count; i++, extraction.size += 2) {
        extraction.bindings[i].copied_binder = extraction.size + 1;
        nodes[extraction.size + 1] = table->nodes[extraction.bindings[i].binder];
    }
    copy_subterm(&extraction, position, size);
    for (uint32_t i = extraction.binding_count; i--;) {
        const LetBinding *binding = &extraction.bindings[i];
        nodes[binding->copied_binder - 1] = code_node(CODE_APPLICATION, extraction.size);
        copy_subterm(&extraction, binding->value, binding->size);
    }
    return (Fragment){.table = {nodes, total, table->names, table->name_count},
                      .is_block = true,
                      .outer = outer,
                      .definitions = extraction.binding_count,
                      .keys = outer > MAX_CAPTURES ? extraction.outer.items : NULL,
                      .first_key = position,
                      .origins = extraction.origins};
}
