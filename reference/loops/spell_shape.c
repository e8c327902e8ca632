/* A shape as text, for a message. */
#include "reference/loops/shapes.h"

#include <stdio.h>

/* A part that is still to be written: what goes before it, and the parentheses that it closes. */
typedef struct {
    ShapeId shape;
    uint32_t depth, closes;
    enum { AS_BODY, AS_FUNCTION, AS_ARGUMENT } place;
} Part;

enum { MAX_PARTS = 256 };

typedef struct {
    char *text;
    size_t size, capacity;
    bool cut;
    const Shape *shapes;
    ShapeId binders[MAX_PARTS];
} Spelling;

/* Whole words only, so that no character is cut in two. */
static void put(Spelling *out, const char *word) {
    size_t size = strlen(word);
    out->cut |= out->size + size + sizeof "..." > out->capacity;
    if (!out->cut) {
        memcpy(out->text + out->size, word, size + 1);
        out->size += size;
    }
}

/* A binder has a prime for each of the same name around it. */
static void put_binder(Spelling *out, uint32_t level) {
    const char *name = out->shapes[out->binders[level]].name;
    put(out, name);
    for (uint32_t outer = 0; outer < level; outer++)
        if (strcmp(out->shapes[out->binders[outer]].name, name) == 0)
            put(out, "'");
}

void shapes_spell(const Shapes *shapes, ShapeId shape, char *text, size_t capacity) {
    Spelling out = {.text = text, .capacity = capacity, .shapes = shapes->all.items};
    Part parts[MAX_PARTS] = {{.shape = shape}};
    for (size_t count = 1; count > 0 && !out.cut;) {
        Part part = parts[--count];
        const Shape *node = &shapes->all.items[part.shape];
        if (part.place == AS_ARGUMENT)
            put(&out, " ");
        if (node->kind == CODE_ABSTRACTION
                ? part.place != AS_BODY
                : node->kind == CODE_APPLICATION && part.place == AS_ARGUMENT) {
            put(&out, "(");
            part.closes++;
        }
        if (count + 2 > MAX_PARTS || part.depth == MAX_PARTS) {
            out.cut = true;
        } else if (node->kind == CODE_ABSTRACTION) {
            out.binders[part.depth] = part.shape;
            put(&out, "\\");
            put_binder(&out, part.depth);
            put(&out, ".");
            parts[count++] = (Part){node->left, part.depth + 1, part.closes, AS_BODY};
        } else if (node->kind == CODE_APPLICATION) {
            parts[count++] = (Part){node->right, part.depth, part.closes, AS_ARGUMENT};
            parts[count++] = (Part){node->left, part.depth, 0, AS_FUNCTION};
        } else {
            if (node->kind == CODE_VARIABLE)
                put_binder(&out, part.depth - 1 - node->left);
            else
                put(&out, "_");
            for (; part.closes > 0; part.closes--)
                put(&out, ")");
        }
    }
    snprintf(text + out.size, capacity - out.size, "%s", out.cut ? "..." : "");
}
