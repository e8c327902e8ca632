/* Writes a term from an explicit stack of fixed size, and cuts it short if that fills up. */
#include "reference/loops/dag_text.h"

#include <stdio.h>

/* A subterm that is still to be written, and how many parentheses close after it. */
typedef struct {
    DagId id;
    uint32_t depth, closes;
    enum { AS_BODY, AS_FUNCTION, AS_ARGUMENT } place;
} DagTextPart;

enum { MAX_PARTS = 256 };

typedef struct {
    char *text;
    size_t size, capacity;
    bool cut;
    const DagNode *nodes;
    DagId binders[MAX_PARTS];
} DagText;

/* Whole words only, so that no character is cut in two. */
static void put(DagText *out, const char *word) {
    size_t size = strlen(word);
    out->cut |= out->size + size + sizeof "..." > out->capacity;
    if (!out->cut) {
        memcpy(out->text + out->size, word, size + 1);
        out->size += size;
    }
}

/* A binder gets a prime for each enclosing binder of the same name. */
static void put_binder(DagText *out, uint32_t level) {
    const char *name = out->nodes[out->binders[level]].name;
    put(out, name);
    for (uint32_t outer = 0; outer < level; outer++)
        if (strcmp(out->nodes[out->binders[outer]].name, name) == 0)
            put(out, "'");
}

void dag_text_write(const Dag *dag, DagId id, char *text, size_t capacity) {
    DagText out = {.text = text, .capacity = capacity, .nodes = dag->all.items};
    DagTextPart parts[MAX_PARTS] = {{.id = id}};
    for (size_t count = 1; count > 0 && !out.cut;) {
        DagTextPart part = parts[--count];
        const DagNode *node = &dag->all.items[part.id];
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
            out.binders[part.depth] = part.id;
            put(&out, "\\");
            put_binder(&out, part.depth);
            put(&out, ".");
            parts[count++] = (DagTextPart){node->left, part.depth + 1, part.closes, AS_BODY};
        } else if (node->kind == CODE_APPLICATION) {
            parts[count++] = (DagTextPart){node->right, part.depth, part.closes, AS_ARGUMENT};
            parts[count++] = (DagTextPart){node->left, part.depth, 0, AS_FUNCTION};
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
