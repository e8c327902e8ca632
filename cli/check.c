/* lamc check: the paper's invariants and theorems, on the runs of a file's terms. */
#include "base/os/stop.h"
#include "cli/command.h"
#include "cli/reference_run.h"
#include "reference/theorems.h"

#include <inttypes.h>

enum { SUMMARY_SIZE = 400 };

static void name_term(const Terms *terms, size_t index) {
    if (terms->count > 1)
        printf("Term %zu: ", index + 1);
}

/* The theorems hold for any prefix of a run, so after a limit on steps the next term is checked. */
static Outcome check_terms(const Terms *terms, const ReferenceLimits *bounds, Findings *findings) {
    for (size_t index = 0; index < terms->count; index++) {
        Findings before = *findings;
        Outcome outcome = theorems_check(&terms->tables[index], bounds, findings, stdout);
        if (findings->beta_skipped > before.beta_skipped) {
            name_term(terms, index);
            printf("The last %" PRIu64 " of the m steps were not compared with β-reduction, "
                   "whose term had grown by over %d nodes.\n",
                   findings->beta_skipped - before.beta_skipped, CHECK_BETA_GROWTH);
        }
        if (outcome == OUTCOME_OUT_OF_STEPS || outcome == OUTCOME_DEFAULT_LIMIT) {
            name_term(terms, index);
            printf("Stopped before the end of the run, after %" PRIu64 " transitions (%s).\n",
                   findings->transitions - before.transitions,
                   bounds->limit_steps ? "--max-steps"
                                       : "the default limit; --max-steps sets another");
        } else if (outcome != OUTCOME_FINISHED) {
            if (terms->count > 1)
                printf("Stopped at term %zu of %zu.\n", index + 1, terms->count);
            return outcome;
        }
    }
    return OUTCOME_FINISHED;
}

Status command_check(int argc, char **argv) {
    Limits limits = {0};
    ReadOptions input;
    char summary[SUMMARY_SIZE];
    snprintf(summary, sizeof summary,
             "Checks the paper's invariants and theorems at every transition of the run of\n"
             "FILE, and prints how often each was checked. Exits 1 if one fails. It checks\n"
             "the first --max-steps transitions of each term: by default %d, or fewer\n"
             "if the states are very large.",
             CHECK_DEFAULT_STEPS);
    Usage usage = {.command = "lamc check",
                   .summary = summary,
                   .files = 1,
                   .groups = {{"Options", limit_options, &limits}, command_input_group(&input)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    stop_set_deadline(limits.timeout);
    Terms terms;
    Status status = command_read(operands.files[0], &input, &terms);
    if (status != STATUS_OK)
        return status;

    ReferenceLimits bounds = reference_run_limits(&limits);
    Findings findings = {0};
    stop_defer();
    Outcome outcome = check_terms(&terms, &bounds, &findings);
    theorems_report(&findings, stdout);
    status = reference_run_report(outcome, &bounds, findings.transitions);
    stop_resume();
    terms_free(&terms);
    return status;
}
