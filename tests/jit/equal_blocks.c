/* Which blocks get one plan. tiers.t checks that runs on such plans are right. */
#include "frontend/read.h"
#include "jit/plans.h"
#include "tests/support/tap.h"

static size_t plan_bytes(const char *text, PlanOptions options) {
    Terms terms;
    Plans plans = {0};
    uint32_t root = 0;
    options.max_bytes = SIZE_MAX;
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK ||
        !plans_add(&plans, terms.tables, options, &root))
        abort();
    size_t bytes = plans_bytes(&plans);
    plans_free(&plans);
    terms_free(&terms);
    return bytes;
}

static bool reuses_a_plan(const char *text, bool ignores_names) {
    return plan_bytes(text, (PlanOptions){.reuses = true, .ignores_names = ignores_names}) <
           plan_bytes(text, (PlanOptions){0});
}

int main(void) {
    tap_ok(reuses_a_plan("\\v. v (\\a b. b a) (\\a b. b a)", false), "equal closed blocks");
    tap_ok(reuses_a_plan("\\u v. v (\\a. a u) (\\a. a v)", false), "blocks with other captures");
    tap_ok(!reuses_a_plan("\\u v. v (u v) (v u)", false), "but not in another order");
    tap_ok(!reuses_a_plan("\\v. v (\\a. a) (\\b. b)", false), "nor with other names");
    tap_ok(reuses_a_plan("\\v. v (\\a. a) (\\b. b)", true), "unless those are ignored");
    return tap_done();
}
