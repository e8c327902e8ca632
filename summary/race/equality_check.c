/* Makes attempts at the comparison of two terms. */
#include "summary/equality_check.h"

#include "summary/race/retries.h"

#include <stdlib.h>

struct EqualityCheck {
    Retries retries;
    ResultRequest request;
};

EqualityCheck *equality_check_open(const AppliedTerm subjects[2], bool eta,
                                   const EngineOptions *options) {
    EqualityCheck *check = malloc(sizeof *check);
    if (!check)
        return NULL;
    check->request = (ResultRequest){.eta = eta};
    SummaryJob job = {comparison_open, {subjects[0], subjects[1]}, *options};
    job.options.request = &check->request;
    retries_start(&check->retries, &job, 1);
    return check;
}

CheckResult equality_check_advance(EqualityCheck *check, bool alone) {
    /* The check has memory of its own, and leads only once it has met a vast normal form. */
    static const MachineProgress machines = {.steps = UINT64_MAX};
    bool has_machines = !alone && check->retries.job.options.summaries.mode != SUMMARIES_ONLY;
    size_t count = 0;
    Outcome state =
        retries_advance(&check->retries, has_machines ? &machines : NULL, alone, NULL, 1, &count);
    if (state == OUTCOME_RUNNING)
        return CHECK_UNDECIDED;
    if (state == OUTCOME_FINISHED)
        return check->request.number ? CHECK_DIFFERENT : CHECK_EQUAL;
    retries_stop(&check->retries);
    return CHECK_GAVE_UP;
}

const char *equality_check_sizes(const EqualityCheck *check) {
    return check->request.number;
}

void equality_check_close(EqualityCheck *check) {
    if (check)
        retries_stop(&check->retries);
    free(check);
}
