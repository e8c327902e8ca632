/* Computes signatures from the leaves up.
 *
 * Each free index of a subterm has a weight, which is a hash of the places where it occurs. An
 * application scales the weights of its two sides by different factors, and adds them. An
 * abstraction moves the weight of index 0 into its shape, a hash of all that is not free. The sum
 * of weight * BASE^index then says where each free index occurs, and lowering all the indices by
 * one divides that sum by BASE. The arithmetic is modulo 2^64, where odd numbers have inverses.
 */
#include "frontend/graph/signature.h"

#include "frontend/graph/graph_nodes.h"
#include "frontend/graph/index_map.h"

#define SIGNATURE_BASE UINT64_C(0x9E3779B97F4A7C15)

typedef struct {
    IndexMap weights;
    uint64_t shape, sum;
    uint32_t parents; /* that are yet to use the weights */
} SignatureParts;

static uint64_t signature_mix(uint64_t first, uint64_t second) {
    uint64_t hash = (first ^ first >> 31) * 0xD6E8FEB86659FD93U + second + 1;
    hash = (hash ^ hash >> 32) * 0xBF58476D1CE4E5B9U;
    return hash ^ hash >> 29;
}

static uint64_t signature_power(uint64_t base, uint32_t exponent) {
    uint64_t power = 1;
    for (; exponent > 0; exponent >>= 1, base *= base)
        power *= exponent & 1 ? base : 1;
    return power;
}

/* The last parent of a subterm may change its weights in place. */
static IndexMap signature_take_weights(IndexMaps *maps, SignatureParts *child, uint64_t factor) {
    if (--child->parents > 0)
        index_map_share(maps, child->weights);
    return index_map_scale(child->weights, factor);
}

static void signature_apply(IndexMaps *maps, SignatureParts *whole, SignatureParts *function,
                            SignatureParts *argument) {
    whole->shape = signature_mix(function->shape, argument->shape);
    uint64_t left = signature_mix(whole->shape, 1) | 1, right = signature_mix(whole->shape, 2) | 1;
    whole->sum = left * function->sum + right * argument->sum;
    IndexMap first = signature_take_weights(maps, function, left);
    whole->weights = index_map_add(maps, first, signature_take_weights(maps, argument, right));
}

static void signature_abstract(IndexMaps *maps, SignatureParts *whole, SignatureParts *body) {
    whole->weights = signature_take_weights(maps, body, 1);
    bool used = index_map_least(maps, whole->weights) == 0;
    uint64_t weight = index_map_lower(maps, &whole->weights);
    whole->shape = signature_mix(signature_mix(weight, used), ~body->shape);
    whole->sum = (body->sum - weight) * index_map_inverse(SIGNATURE_BASE);
}

static Signature signature_of(IndexMaps *maps, SignatureParts *parts, const Signature *of,
                              GraphTerm term, GraphNode node) {
    SignatureParts *whole = &parts[term];
    uint32_t bound = 0;
    if (node.kind == GRAPH_APPLICATION) {
        signature_apply(maps, whole, &parts[node.function], &parts[node.argument]);
        bound = of[node.function].free_bound;
        bound = bound > of[node.argument].free_bound ? bound : of[node.argument].free_bound;
    } else if (node.kind == GRAPH_ABSTRACTION) {
        signature_abstract(maps, whole, &parts[node.body]);
        bound = of[node.body].free_bound - (of[node.body].free_bound > 0);
    } else if (node.kind == GRAPH_VARIABLE) {
        whole->weights = index_map_single(maps, node.index);
        whole->sum = signature_power(SIGNATURE_BASE, node.index);
        bound = node.index + 1;
    } else {
        whole->shape = signature_mix(term, 3);
    }
    uint32_t least = index_map_least(maps, whole->weights);
    uint64_t lowered =
        bound ? whole->sum * signature_power(index_map_inverse(SIGNATURE_BASE), least) : 0;
    return (Signature){least, bound, signature_mix(whole->shape, lowered)};
}

bool signature_compute(Graph *graph, GraphTerm term, Signatures *signatures) {
    Budget *budget = graph_budget(graph);
    IndexMaps maps = {.budget = budget};
    ARRAY(SignatureParts) parts = {0};
    bool good = term != GRAPH_NONE && BUDGET_EXTEND(budget, parts, (size_t)term + 1) &&
                parts.items && BUDGET_EXTEND(budget, *signatures, parts.count);
    for (GraphTerm at = term + 1; good && at-- > 0; good = budget_tick(budget)) {
        if (at != term && parts.items[at].parents == 0)
            continue;
        GraphNode node = graph_node(graph, at);
        if (node.kind == GRAPH_ABSTRACTION || node.kind == GRAPH_APPLICATION)
            parts.items[node.body].parents++;
        if (node.kind == GRAPH_APPLICATION)
            parts.items[node.argument].parents++;
    }
    for (GraphTerm at = 0; good && at <= term; at++, good = budget_tick(budget))
        if (at == term || parts.items[at].parents > 0)
            signatures->items[at] =
                signature_of(&maps, parts.items, signatures->items, at, graph_node(graph, at));
    BUDGET_FREE(budget, parts);
    index_maps_free(&maps);
    return good;
}
