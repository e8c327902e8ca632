/* A map is a binary trie that is also a heap. The bits of a key, from the lowest, give a path, and
 * the key lies somewhere on that path. Each node has a smaller key than all below it. */
#include "frontend/graph/index_map.h"

/* An operation on one key makes at most a node for each bit, and one more at each end. */
enum { INDEX_MAP_DEPTH = 34 };

/* After this, pointers to nodes stay valid during an operation on one key. */
static bool index_maps_reserve(IndexMaps *maps) {
    if (maps->nodes.count > UINT32_MAX - 2 * INDEX_MAP_DEPTH)
        return budget_fail(maps->budget, SHORTAGE_SYSTEM);
    if (!budget_tick(maps->budget) ||
        !BUDGET_RESERVE(maps->budget, maps->nodes, maps->nodes.count + INDEX_MAP_DEPTH + 1))
        return false;
    if (maps->nodes.count == 0)
        maps->nodes.items[maps->nodes.count++] = (IndexMapNode){0};
    return true;
}

static uint32_t index_maps_new(IndexMaps *maps, IndexMapNode node) {
    uint32_t number = maps->unused ? maps->unused : (uint32_t)maps->nodes.count++;
    if (maps->unused)
        maps->unused = maps->nodes.items[number].children[0];
    maps->nodes.items[number] = node;
    return number;
}

static void index_maps_drop(IndexMaps *maps, uint32_t number) {
    maps->nodes.items[number].children[0] = maps->unused;
    maps->unused = number;
}

/* Returns the node that a link leads to, as one that may be changed. */
static IndexMapNode *index_maps_own(IndexMaps *maps, uint32_t *link) {
    IndexMapNode *nodes = maps->nodes.items, copy = nodes[*link];
    if (copy.shared) {
        nodes[copy.children[0]].shared = nodes[copy.children[1]].shared = true;
        copy.shared = false;
        *link = index_maps_new(maps, copy);
    }
    return &nodes[*link];
}

static void index_map_insert(IndexMaps *maps, IndexMap *map, uint32_t key, uint64_t weight) {
    if (!index_maps_reserve(maps))
        return;
    uint32_t *link = &map->root;
    for (unsigned bit = 0; *link != 0; bit++) {
        IndexMapNode *node = index_maps_own(maps, link), was = *node;
        if (was.key == key) {
            node->weight += weight;
            return;
        }
        if (key < was.key) {
            node->key = key;
            node->weight = weight;
            key = was.key;
            weight = was.weight;
        }
        link = &node->children[key >> bit & 1];
    }
    *link = index_maps_new(maps, (IndexMapNode){.weight = weight, .key = key});
    map->count++;
}

IndexMap index_map_single(IndexMaps *maps, uint32_t index) {
    IndexMap map = {.factor = 1};
    index_map_insert(maps, &map, index, 1);
    return map;
}

void index_map_share(IndexMaps *maps, IndexMap map) {
    if (map.root != 0)
        maps->nodes.items[map.root].shared = true;
}

uint32_t index_map_least(const IndexMaps *maps, IndexMap map) {
    return map.root != 0 ? maps->nodes.items[map.root].key - map.offset : UINT32_MAX;
}

IndexMap index_map_add(IndexMaps *maps, IndexMap first, IndexMap second) {
    IndexMap sum = first.count < second.count ? second : first;
    IndexMap small = first.count < second.count ? first : second;
    if (small.root == 0)
        return sum;
    uint64_t factor = small.factor * index_map_inverse(sum.factor);
    uint32_t pending[INDEX_MAP_DEPTH + 1] = {small.root};
    for (size_t count = 1; count > 0 && !maps->budget->shortage;) {
        uint32_t number = pending[--count];
        IndexMapNode node = maps->nodes.items[number];
        for (size_t side = 0; side < 2; side++) {
            maps->nodes.items[node.children[side]].shared |= node.shared;
            if (node.children[side] != 0)
                pending[count++] = node.children[side];
        }
        if (!node.shared)
            index_maps_drop(maps, number);
        index_map_insert(maps, &sum, node.key - small.offset + sum.offset, node.weight * factor);
    }
    return sum;
}

uint64_t index_map_lower(IndexMaps *maps, IndexMap *map) {
    bool has_zero = index_map_least(maps, *map) == 0;
    map->offset++;
    if (!has_zero || !index_maps_reserve(maps))
        return 0;
    const IndexMapNode *nodes = maps->nodes.items;
    uint64_t weight = nodes[map->root].weight * map->factor;
    map->count--;
    for (uint32_t *link = &map->root;;) {
        IndexMapNode *node = index_maps_own(maps, link);
        uint32_t left = node->children[0], right = node->children[1];
        if (left == 0 && right == 0) {
            index_maps_drop(maps, *link);
            *link = 0;
            return weight;
        }
        link = &node->children[left == 0 || (right != 0 && nodes[right].key < nodes[left].key)];
        node->key = nodes[*link].key;
        node->weight = nodes[*link].weight;
    }
}

void index_maps_free(IndexMaps *maps) {
    BUDGET_FREE(maps->budget, maps->nodes);
}
