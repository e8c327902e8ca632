/* Makes visits of samples, and sorts the stretches of a trail by what they meet next. */
#include "codegen/lower/hot/trail.h"

enum { SCOUTS = 8 }; /* stretches that are looked along */

static const Body *body_of_info(const Fused *fused, const Profile *profile, uint32_t info) {
    size_t i = placed_index(profile->placed, profile->placed_count, info);
    bool found = i < profile->placed_count && profile->placed[i].info == info;
    return found && profile->placed[i].body ? fused->bodies.items[profile->placed[i].body] : NULL;
}

/* As runs_in_place in calls.c, as far as the body alone tells. */
static const Body *inlined_callee(const Visit *visit) {
    if (visit_underflows(visit))
        return NULL;
    const Entry *head = visit->body->call.head.entry;
    bool is_inlined = head->kind == ENTRY_CLOSURE && head->body->kind != KIND_KNOT &&
                      head->uses == 1 && (head->is_static || head->owner == visit->body) &&
                      !head->body->wide && !head->body->shares && !visit->body->shares;
    return is_inlined ? head->body : NULL;
}

Visits visits_of(Pool *pool, const Statics *statics, const Profile *profile) {
    size_t room = profile->sample_count + profile->sample_count / 4;
    Visits visits = {POOL_NEW(pool, Visit, room), .capacity = room};
    for (size_t i = 0; i < profile->sample_count; i++) {
        Sample sample = profile->samples[i];
        Visit visit = {body_of_info(statics->fused, profile, sample.info),
                       sample.info ? (const Info *)(profile->heap + sample.info) : NULL,
                       sample.arguments, sample.under, .framed = sample.framed};
        POOL_PUSH(pool, visits, visit);
        const Body *callee = NULL;
        for (int depth = 0; visit.body && depth < MAX_INLINED && (callee = inlined_callee(&visit));
             depth++) {
            Word info = statics->placements[callee->index].info;
            uint32_t left = visit.framed ? 0 : visit.arguments - visit.body->arity;
            visit =
                (Visit){callee, (const Info *)(profile->heap + info), left + visit.body->call.count,
                        .under = visit.framed ? (uint8_t)UNDER_THUNK : visit.under};
            if (info)
                POOL_PUSH(pool, visits, visit);
        }
    }
    return visits;
}

static Word visit_key(const Visit *visit, uint32_t arguments) {
    const Info *info = visit->info;
    return info_selects(info, arguments) ? info->shape * 2 + 1 : (uintptr_t)info;
}

static void move_to_taken(Trail *trail, uint32_t i, Trail *taken) {
    Visit *visit = trail->next[i];
    trail->next[i] = trail->next[--trail->count];
    *--taken->next = visit;
    taken->count++;
}

static Trail take_key(Trail *trail, Word key, uint32_t arguments) {
    Trail taken = {trail->next + trail->count, 0};
    for (uint32_t i = trail->count; i--;)
        if (visit_key(trail->next[i], arguments) == key)
            move_to_taken(trail, i, &taken);
    return taken;
}

Trail trail_take_info(Trail *trail, const Info *info) {
    return take_key(trail, (uintptr_t)info, 0);
}

Trail trail_take_underflows(Trail *trail) {
    Trail taken = {trail->next + trail->count, 0};
    for (uint32_t i = trail->count; i--;)
        if (visit_underflows(trail->next[i]))
            move_to_taken(trail, i, &taken);
    return taken;
}

Trail trail_take_commonest(Trail *trail, uint32_t arguments) {
    take_key(trail, 0, arguments);
    Word commonest = 0;
    uint32_t most = 0;
    for (Trail rest = *trail; rest.count > most;) {
        Word key = visit_key(rest.next[0], arguments);
        uint32_t count = take_key(&rest, key, arguments).count;
        commonest = count > most ? key : commonest;
        most = count > most ? count : most;
    }
    return take_key(trail, commonest, arguments);
}

static void pass_visit(Visit **next) {
    (*next)++->passed = true;
}

void trail_pass(Trail trail, const Info *info) {
    for (uint32_t i = 0; i < trail.count; i++)
        if (trail.next[i]->info && (!info || trail.next[i]->info == info))
            pass_visit(&trail.next[i]);
}

uint32_t trail_pass_evaluated(Trail trail) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < trail.count; i++)
        if (trail.next[i]->info && trail.next[i]->info->shape == SHAPE_EVALUATED) {
            pass_visit(&trail.next[i]);
            count++;
        }
    return count;
}

bool trail_pass_underflows(Trail trail, uint32_t most) {
    bool any = false;
    for (uint32_t i = 0; i < trail.count; i++)
        for (uint32_t passed = 0; passed < most && visit_underflows(trail.next[i]); passed++) {
            pass_visit(&trail.next[i]);
            any = true;
        }
    return any;
}

bool trail_meets(Trail trail, const Body *body, uint32_t visits) {
    for (uint32_t i = 0; i < trail.count; i += 1 + trail.count / SCOUTS)
        for (uint32_t j = 0; j < visits && trail.next[i][j].info; j++)
            if (trail.next[i][j].body == body)
                return true;
    return false;
}

static uint32_t stretch_reach(const Visit *stretch, uint32_t visits) {
    uint32_t least = stretch->arguments;
    for (const Visit *visit = stretch; visit < stretch + visits && visit->info; visit++) {
        if (visit->framed || visit->info->shape == SHAPE_OPEN)
            return UINT32_MAX;
        uint32_t arity = visit->info->kind == KIND_PARTIAL ? 0 : visit->info->arity;
        uint32_t left = visit->arguments > arity ? visit->arguments - arity : 0;
        least = left < least ? left : least;
    }
    return stretch->arguments - least;
}

uint32_t trail_reach(Trail trail, uint32_t visits) {
    uint32_t most = trail.count ? 0 : UINT32_MAX;
    for (uint32_t i = 0; i < trail.count; i += 1 + trail.count / SCOUTS) {
        uint32_t reach = stretch_reach(trail.next[i], visits);
        most = reach > most ? reach : most;
    }
    return most;
}

void trail_leave(Trail trail) {
    for (uint32_t i = 0; i < trail.count; i++)
        trail.next[i]->resumed = true;
}
