/* Makes, copies and frees the interpreter's codes. */
#include "reference/machine/tree_heap.h"

typedef union TreeCell {
    Tree tree;
    Location location;
    union TreeCell *next_free;
} TreeCell;

void tree_heap_close(TreeHeap *heap) {
    arena_close(heap->arena);
    BUDGET_FREE(heap->budget, heap->pending);
}

static void *take_cell(TreeHeap *heap) {
    TreeCell *cell = heap->free_cells;
    if (!cell)
        return arena_alloc(heap->arena, 1, sizeof *cell);
    heap->free_cells = cell->next_free;
    return cell;
}

static void free_cell(TreeHeap *heap, void *dead) {
    TreeCell *cell = dead;
    cell->next_free = heap->free_cells;
    heap->free_cells = cell;
}

static Location *fresh_variable(TreeHeap *heap) {
    Location *variable = take_cell(heap);
    if (variable)
        *variable = (Location){.state = LOCATION_BOUND, .references = 1};
    return variable;
}

/* The nodes are allocated as one array, so that a position is the index of its node. They are freed
 * and reused one at a time, like any other cells. */
Tree *tree_heap_open(TreeHeap *heap, Budget *budget, const CodeTable *table) {
    *heap = (TreeHeap){.budget = budget, .arena = arena_open(budget)};
    TreeCell *cells = heap->arena ? arena_alloc(heap->arena, table->size, sizeof *cells) : NULL;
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
            node->variable = fresh_variable(heap);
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

Tree *tree_heap_copy(TreeHeap *heap, const Tree *code) {
    Tree *root = NULL;
    for (PendingCopy next = {code, &root};;) {
        Tree *node = take_cell(heap);
        if (!node)
            return NULL;
        *node = *next.code;
        *next.copy = node;
        heap->copied++;
        if (node->kind == CODE_APPLICATION) {
            if (!BUDGET_PUSH(heap->budget, heap->pending,
                             (PendingCopy){node->argument, &node->argument}))
                return NULL;
            next = (PendingCopy){node->function, &node->function};
            continue;
        }
        if (node->kind == CODE_ABSTRACTION) {
            node->variable = next.code->variable->fresh = fresh_variable(heap);
            if (!node->variable)
                return NULL;
            next = (PendingCopy){node->body, &node->body};
            continue;
        }
        if (node->kind == CODE_VARIABLE) {
            if (node->variable->state == LOCATION_BOUND)
                node->variable = node->variable->fresh;
            node->variable->references++;
        }
        if (heap->pending.count == 0)
            return root;
        next = ARRAY_POP(heap->pending);
    }
}

/* Frees one node. If that was the last reference to a substituted variable, returns the content,
 * which is now garbage. */
static Tree *free_node(TreeHeap *heap, Tree *node) {
    Tree *garbage = NULL;
    if (node->kind == CODE_VARIABLE || node->kind == CODE_ABSTRACTION) {
        Location *variable = node->variable;
        if (--variable->references == 0) {
            garbage = variable->state == LOCATION_SUBSTITUTED ? variable->content : NULL;
            free_cell(heap, variable);
        }
    }
    free_cell(heap, node);
    return garbage;
}

/* Freeing must not allocate. So the applications whose arguments are still to be freed are linked
 * into a list through their own `function` fields. */
void tree_heap_drop_root(TreeHeap *heap, Tree *code) {
    Tree *waiting = NULL;
    for (Tree *node = free_node(heap, code), *next; node || waiting; node = next) {
        if (!node) {
            node = waiting;
            waiting = node->function;
            next = node->argument;
            free_node(heap, node);
        } else if (node->kind == CODE_APPLICATION) {
            next = node->function;
            node->function = waiting;
            waiting = node;
        } else if (node->kind == CODE_ABSTRACTION) {
            next = node->body;
            free_node(heap, node);
        } else {
            next = free_node(heap, node);
        }
    }
}
