/* Maps from de Bruijn indices to weights, which are numbers modulo 2^64.
 *
 * Lowering every index of a map, or scaling every weight, takes no pass over it. Adding two maps
 * moves the entries of the smaller into the larger. So the maps of all the subterms of a term with
 * n nodes take time O(n log² n), in whatever order the variables occur.
 *
 * An operation uses up the maps that it is given, unless index_map_share has been called on them.
 * After a shortage, which the budget records, the results mean nothing.
 */
#ifndef LAMC_FRONTEND_GRAPH_INDEX_MAP_H
#define LAMC_FRONTEND_GRAPH_INDEX_MAP_H

#include "base/budget.h"

typedef struct {
    uint64_t weight;
    uint32_t key, children[2];
    bool shared; /* with all below it, so it is copied before it is changed */
} IndexMapNode;

/* The memory of any number of maps. It starts as {budget}. */
typedef struct {
    Budget *budget;
    ARRAY(IndexMapNode) nodes; /* node 0 stands for none */
    uint32_t unused;           /* a list of nodes, linked by their first child */
} IndexMaps;

/* All zeros is empty. A node stands for the index key - offset, with weight * factor. */
typedef struct {
    uint32_t root, count, offset;
    uint64_t factor;
} IndexMap;

/* The map of one index, whose weight is 1. */
IndexMap index_map_single(IndexMaps *maps, uint32_t index);

void index_map_share(IndexMaps *maps, IndexMap map);

/* UINT32_MAX for the empty map. */
uint32_t index_map_least(const IndexMaps *maps, IndexMap map);

/* The factor must be odd. */
static inline IndexMap index_map_scale(IndexMap map, uint64_t factor) {
    map.factor *= factor;
    return map;
}

IndexMap index_map_add(IndexMaps *maps, IndexMap first, IndexMap second);

/* Removes index 0, and lowers the others by one. Returns the weight removed, or 0. */
uint64_t index_map_lower(IndexMaps *maps, IndexMap *map);

/* The inverse of an odd number. Each round of Newton's method doubles the bits that are right. */
static inline uint64_t index_map_inverse(uint64_t odd) {
    uint64_t inverse = odd;
    for (int round = 0; round < 5; round++)
        inverse *= 2 - odd * inverse;
    return inverse;
}

void index_maps_free(IndexMaps *maps);

#endif
