/* Makes visits of samples, and sorts cursors by the visit that they are at. */
#include "codegen/lower/hot/cursors.h"

enum { MAX_LOOKED_AT = 8 }; /* cursors that a look ahead follows */

static const Body *body_of_info(const Fused *fused, const Profile *profile, uint32_t info) {
    uint32_t i = sorted_set_rank(profile->infos, info);
    bool found = i < profile->infos.count && profile->infos.items[i] == info;
    return found && profile->bodies[i] ? fused->bodies.items[profile->bodies[i]] : NULL;
}

/* The body that the plain label of this visit has inlined, as far as the fused term tells, or NULL.
 */
static const Body *inlined_callee(const Visit *visit) {
    if (visit_underflows(visit))
        return NULL;
    const Entry *head = visit->body->call.head.entry;
    bool is_inlined = head->kind == ENTRY_CLOSURE && head->body->kind != KIND_KNOT &&
                      is_inlinable(head) && (head->is_static || head->owner == visit->body) &&
                      !visit->body->shares;
    return is_inlined ? head->body : NULL;
}

Visits cursors_read_samples(Pool *pool, const Statics *statics, const Profile *profile) {
    size_t room = profile->sample_count + profile->sample_count / 4;
    Visits visits = {POOL_NEW(pool, Visit, room), .capacity = room};
    for (size_t i = 0; i < profile->sample_count; i++) {
        Sample sample = profile->samples[i];
        Visit visit = {body_of_info(statics->fused, profile, sample.info),
                       sample.info ? (const Info *)(profile->heap + sample.info) : NULL,
                       sample.arguments, sample.frame, .pushed_frame = sample.pushed_frame};
        POOL_PUSH(pool, visits, visit);
        const Body *callee = NULL;
        for (int depth = 0; visit.body && depth < MAX_INLINED && (callee = inlined_callee(&visit));
             depth++) {
            Word info = statics->placements[callee->index].info;
            uint32_t left = visit.pushed_frame ? 0 : visit.arguments - visit.body->arity;
            visit =
                (Visit){callee, (const Info *)(profile->heap + info), left + visit.body->call.count,
                        .frame = visit.pushed_frame ? (uint8_t)ABOVE_UPDATE_FRAME : visit.frame};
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

static void move_to_taken(SampleCursors *cursors, uint32_t i, SampleCursors *taken) {
    Visit *visit = cursors->next[i];
    cursors->next[i] = cursors->next[--cursors->count];
    *--taken->next = visit;
    taken->count++;
}

static SampleCursors take_key(SampleCursors *cursors, Word key, uint32_t arguments) {
    SampleCursors taken = {cursors->next + cursors->count, 0};
    for (uint32_t i = cursors->count; i--;)
        if (visit_key(cursors->next[i], arguments) == key)
            move_to_taken(cursors, i, &taken);
    return taken;
}

SampleCursors cursors_take_info(SampleCursors *cursors, const Info *info) {
    return take_key(cursors, (uintptr_t)info, 0);
}

SampleCursors cursors_take_underflows(SampleCursors *cursors) {
    SampleCursors taken = {cursors->next + cursors->count, 0};
    for (uint32_t i = cursors->count; i--;)
        if (visit_underflows(cursors->next[i]))
            move_to_taken(cursors, i, &taken);
    return taken;
}

/* A number for each case of underflow, or 0. */
static uint32_t underflow_case(const Visit *visit, uint32_t least) {
    bool is_handled =
        visit_underflows(visit) && visit->arguments >= least && visit->frame != ABOVE_OTHER_FRAME;
    return is_handled ? 2 * visit->arguments + 1 + (visit->frame == ABOVE_UPDATE_FRAME) : 0;
}

SampleCursors cursors_take_usual_underflow(SampleCursors *cursors, uint32_t least) {
    uint32_t counts[2 * MAX_ARITY + 1] = {0}, commonest = 1;
    for (uint32_t i = 0; i < cursors->count; i++)
        counts[underflow_case(cursors->next[i], least)]++;
    for (uint32_t i = 2; i <= 2 * MAX_ARITY; i++)
        commonest = counts[i] > counts[commonest] ? i : commonest;
    SampleCursors taken = {cursors->next + cursors->count, 0};
    for (uint32_t i = cursors->count; i--;)
        if (underflow_case(cursors->next[i], least) == commonest)
            move_to_taken(cursors, i, &taken);
    return taken;
}

SampleCursors cursors_take_commonest(SampleCursors *cursors, uint32_t arguments) {
    take_key(cursors, 0, arguments);
    Word commonest = 0;
    uint32_t most = 0;
    for (SampleCursors rest = *cursors; rest.count > most;) {
        Word key = visit_key(rest.next[0], arguments);
        uint32_t count = take_key(&rest, key, arguments).count;
        commonest = count > most ? key : commonest;
        most = count > most ? count : most;
    }
    return take_key(cursors, commonest, arguments);
}

/* This is Boyer and Moore's majority vote. */
uint32_t cursors_usual_arguments(SampleCursors cursors) {
    uint32_t usual = 0, lead = 0;
    for (uint32_t i = 0; i < cursors.count; i++) {
        usual = lead ? usual : cursors.next[i]->arguments;
        lead = cursors.next[i]->arguments == usual ? lead + 1 : lead - 1;
    }
    return usual;
}

static void pass_visit(Visit **next) {
    (*next)++->inlined = true;
}

void cursors_pass(SampleCursors cursors, const Info *info) {
    for (uint32_t i = 0; i < cursors.count; i++)
        if (cursors.next[i]->info && (!info || cursors.next[i]->info == info))
            pass_visit(&cursors.next[i]);
}

uint32_t cursors_pass_evaluated(SampleCursors cursors) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < cursors.count; i++)
        if (cursors.next[i]->info && cursors.next[i]->info->shape == SHAPE_EVALUATED) {
            pass_visit(&cursors.next[i]);
            count++;
        }
    return count;
}

bool cursors_pass_underflows(SampleCursors cursors, uint32_t most) {
    bool any = false;
    for (uint32_t i = 0; i < cursors.count; i++)
        for (uint32_t passed = 0; passed < most && visit_underflows(cursors.next[i]); passed++) {
            pass_visit(&cursors.next[i]);
            any = true;
        }
    return any;
}

bool cursors_meet(SampleCursors cursors, const Body *body, uint32_t visits) {
    for (uint32_t i = 0; i < cursors.count; i += 1 + cursors.count / MAX_LOOKED_AT)
        for (uint32_t j = 0; j < visits && cursors.next[i][j].info; j++)
            if (cursors.next[i][j].body == body)
                return true;
    return false;
}

static uint32_t arguments_taken(const Visit *first, uint32_t visits) {
    uint32_t least = first->arguments;
    for (const Visit *visit = first; visit < first + visits && visit->info; visit++) {
        if (visit->pushed_frame || visit->info->shape == SHAPE_OPEN)
            return UINT32_MAX;
        uint32_t arity = visit->info->kind == KIND_PARTIAL ? 0 : visit->info->arity;
        uint32_t left = visit->arguments > arity ? visit->arguments - arity : 0;
        least = left < least ? left : least;
    }
    return first->arguments - least;
}

uint32_t cursors_arguments_taken(SampleCursors cursors, uint32_t visits) {
    uint32_t most = cursors.count ? 0 : UINT32_MAX;
    for (uint32_t i = 0; i < cursors.count; i += 1 + cursors.count / MAX_LOOKED_AT) {
        uint32_t reach = arguments_taken(cursors.next[i], visits);
        most = reach > most ? reach : most;
    }
    return most;
}

static bool reaches_value(const Visit *first, uint32_t visits) {
    uint32_t frames = 0;
    for (const Visit *visit = first; visit < first + visits && visit->info; visit++) {
        frames += visit->pushed_frame;
        if (frames && visit_underflows(visit) && --frames == 0)
            return visit->frame == ABOVE_UPDATE_FRAME;
    }
    return false;
}

bool cursors_reach_value(SampleCursors cursors, uint32_t visits) {
    uint32_t looked_at = 0, reaching = 0;
    for (uint32_t i = 0; i < cursors.count; i += 1 + cursors.count / MAX_LOOKED_AT, looked_at++)
        reaching += reaches_value(cursors.next[i], visits);
    return 2 * reaching > looked_at;
}

void cursors_leave(SampleCursors cursors) {
    for (uint32_t i = 0; i < cursors.count; i++)
        cursors.next[i]->wants_label = true;
}
