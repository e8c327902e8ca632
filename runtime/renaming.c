/* The renaming of an exponential step, where it is too wide to copy.
 *
 * An entry usually holds the locations of its code's free variables side by side. In
 * \x1...\xn. x1 (x2 (... xn)) that would copy n*n/2 locations. So beyond MAX_CAPTURES they go in a
 * list, from the innermost variable outwards, which inner entries share. Each node also points
 * further back, as in a skew-binary random-access list, so a search takes logarithmic time.
 */
#include "runtime/renaming.h"

/* The key is the high half of the header. */
enum { NODE_LOCATION = 1, NODE_PARENT, NODE_JUMP, NODE_DEPTH };

void renaming_install(Word *heap) {
    *info_at(heap, INFO_RENAMING) = builtin_info(NULL, RENAMING_SIZE, NODE_JUMP);
}

static Word node_field(const Word *heap, Word node, Word field) {
    return node ? heap[node + field] : 0;
}

void lamc_extend(Word *heap, Word node, Word renaming, Word key, Word location) {
    Word near = node_field(heap, renaming, NODE_JUMP), far = node_field(heap, near, NODE_JUMP);
    Word depth = node_field(heap, renaming, NODE_DEPTH);
    Word near_depth = node_field(heap, near, NODE_DEPTH);
    bool merges = depth - near_depth == near_depth - node_field(heap, far, NODE_DEPTH);
    heap[node] = INFO_RENAMING | key << HEADER_SHIFT;
    heap[node + NODE_LOCATION] = location;
    heap[node + NODE_PARENT] = renaming;
    heap[node + NODE_JUMP] = merges ? far : renaming;
    heap[node + NODE_DEPTH] = depth + 1;
}

Word lamc_find(const Word *heap, Word renaming, Word key) {
    while (heap[renaming] >> HEADER_SHIFT != key) {
        Word jump = heap[renaming + NODE_JUMP];
        renaming = jump && heap[jump] >> HEADER_SHIFT >= key ? jump : heap[renaming + NODE_PARENT];
    }
    return heap[renaming + NODE_LOCATION];
}
