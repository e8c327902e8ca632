/* Makes, copies and frees the interpreter's codes. */
#include "reference/machine/store.h"

typedef union Cell {
    Tree tree;
    Location location;
    union Cell *next_free;
} Cell;

void store_close(Store *store) {
    arena_close(store->arena);
    BUDGET_FREE(store->budget, store->pending);
}

static void *take_cell(Store *store) {
    Cell *cell = store->free_cells;
    if (!cell)
        return arena_alloc(store->arena, 1, sizeof *cell);
    store->free_cells = cell->next_free;
    return cell;
}

static void free_cell(Store *store, void *dead) {
    Cell *cell = dead;
    cell->next_free = store->free_cells;
    store->free_cells = cell;
}

static Location *fresh_variable(Store *store) {
    Location *variable = take_cell(store);
    if (variable)
        *variable = (Location){.state = LOCATION_BOUND, .references = 1};
    return variable;
}

/* The nodes lie in one row, so that a position finds its node. Each is later reused by itself. */
Tree *store_open(Store *store, Budget *budget, const CodeTable *table) {
    *store = (Store){.budget = budget, .arena = arena_open(budget)};
    Cell *cells = store->arena ? arena_alloc(store->arena, table->size, sizeof *cells) : NULL;
    if (!cells)
        return NULL;
    for (Position position = 0; position < table->size; position++) {
        Tree *node = &cells[position].tree;
        uint32_t link = code_link(table, position);
        *node = (Tree){.kind = code_kind(table, position)};
        switch (node->kind) {
        case CODE_APPLICATION:
            node->function = &cells[position + 1].tree;
            node->argument = &cells[link].tree;
            break;
        case CODE_ABSTRACTION:
            node->name = link;
            node->body = &cells[position + 1].tree;
            node->variable = fresh_variable(store);
            if (!node->variable)
                return NULL;
            break;
        case CODE_VARIABLE:
            node->variable = cells[link].tree.variable;
            node->variable->references++;
            break;
        case CODE_CONSTANT:
            node->name = link;
            break;
        }
    }
    return &cells->tree;
}

Tree *store_copy(Store *store, const Tree *code) {
    Tree *root = NULL;
    for (Pending next = {code, &root};;) {
        Tree *node = take_cell(store);
        if (!node)
            return NULL;
        *node = *next.code;
        *next.copy = node;
        store->copied++;
        if (node->kind == CODE_APPLICATION) {
            if (!BUDGET_PUSH(store->budget, store->pending,
                             (Pending){node->argument, &node->argument}))
                return NULL;
            next = (Pending){node->function, &node->function};
            continue;
        }
        if (node->kind == CODE_ABSTRACTION) {
            node->variable = next.code->variable->fresh = fresh_variable(store);
            if (!node->variable)
                return NULL;
            next = (Pending){node->body, &node->body};
            continue;
        }
        if (node->kind == CODE_VARIABLE) {
            if (node->variable->state == LOCATION_BOUND)
                node->variable = node->variable->fresh;
            node->variable->references++;
        }
        if (store->pending.count == 0)
            return root;
        next = ARRAY_POP(store->pending);
    }
}

/* Frees one node. Gives the content of its variable, if nothing can reach that any more. */
static Tree *free_node(Store *store, Tree *node) {
    Tree *garbage = NULL;
    if (node->kind == CODE_VARIABLE || node->kind == CODE_ABSTRACTION) {
        Location *variable = node->variable;
        if (--variable->references == 0) {
            garbage = variable->state == LOCATION_SUBSTITUTED ? variable->content : NULL;
            free_cell(store, variable);
        }
    }
    free_cell(store, node);
    return garbage;
}

/* Freeing must not need memory, so the applications whose arguments wait form a list in place. */
void store_drop_root(Store *store, Tree *code) {
    Tree *waiting = NULL;
    for (Tree *node = free_node(store, code), *next; node || waiting; node = next) {
        if (!node) {
            node = waiting;
            waiting = node->function;
            next = node->argument;
            free_node(store, node);
        } else if (node->kind == CODE_APPLICATION) {
            next = node->function;
            node->function = waiting;
            waiting = node;
        } else if (node->kind == CODE_ABSTRACTION) {
            next = node->body;
            free_node(store, node);
        } else {
            next = free_node(store, node);
        }
    }
}
