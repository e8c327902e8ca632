/* Matches a call's arguments against the constructors that the term has. */
#include "codegen/lower/labels/cases.h"

void cases_note_shapes(KnownShapes *shapes, const Fused *fused) {
    for (size_t i = 0; i < fused->bodies.count; i++) {
        const Body *body = fused->bodies.items[i];
        if (body->shape && body->arity <= MAX_CASES)
            shapes->fields[body->arity][body->call.head.entry->rank - body->first_rank] |=
                (uint16_t)(1u << body->call.count);
    }
}

/* How many fields a branch seems to expect. A branch that is itself a shared constructor, such as
 * `true`, is taken to be a result, which expects none. */
static uint32_t wanted_fields(const Body *branch) {
    if (!branch || branch->kind == KIND_THUNK || (branch->shape && branch->entry->uses > 1))
        return 0;
    const Body *callee = callee_of(&branch->call);
    if (!branch->arity && callee && callee->arity > branch->call.count)
        return callee->arity - branch->call.count;
    return branch->arity;
}

static uint32_t guess_family(const KnownShapes *shapes, const Path *path, uint32_t branches,
                             CaseShape cases[MAX_CASES]) {
    uint32_t count = 0;
    bool saves = false;
    for (uint32_t selected = 0; selected < branches; selected++) {
        const Entry *entry = path->pending[path->count - 1 - selected].entry;
        const Body *branch = entry ? entry->body : NULL;
        uint32_t known = shapes->fields[branches][selected], fields = wanted_fields(branch);
        fields = fields < MAX_CASE_FIELDS ? fields : MAX_CASE_FIELDS;
        while (fields && !(known >> fields & 1))
            fields--;
        if (!(known >> fields & 1))
            return 0;
        cases[count++] = (CaseShape){branches, selected, fields};
        saves |= branch != NULL;
    }
    return saves ? count : 0;
}

uint32_t cases_guess(const KnownShapes *shapes, const Path *path, CaseShape cases[MAX_CASES]) {
    if (path->count + MAX_CASE_FIELDS > MAX_PENDING)
        return 0;
    for (uint32_t branches = path->count < MAX_CASES ? path->count : MAX_CASES; branches;
         branches--) {
        uint32_t count = guess_family(shapes, path, branches, cases);
        if (count)
            return count;
    }
    return 0;
}
