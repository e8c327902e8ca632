/* Lists the items of the source for the page, and then answers each. */
#include "web/wasm/job.h"

#include "base/report.h"
#include "base/unicode.h"
#include "cli/course/assertion_check.h"
#include "web/wasm/answer_term.h"

#include <inttypes.h>

enum { MAX_ITEMS = 500, MAX_ITEM_BYTES = 300 }; /* the first is of each kind */

/* One of the first two is NULL. */
typedef struct {
    const CodeTable *term;
    const Assertion *assertion;
    ItemText written;
} PageItem;

static size_t count_within_limit(size_t count, const char *kind) {
    if (count > MAX_ITEMS)
        report_warning("only the first %d of %zu %s are run", MAX_ITEMS, count, kind);
    return count < MAX_ITEMS ? count : MAX_ITEMS;
}

static bool comes_before(ItemText one, ItemText other) {
    return one.line < other.line || (one.line == other.line && one.column < other.column);
}

/* Merges the terms and the assertions by their places, and returns how many there are. */
static size_t list_items(const Terms *terms, PageItem items[2 * MAX_ITEMS]) {
    const Outline *outline = &terms->outline;
    size_t term_count = count_within_limit(terms->count, "terms"), term = 0;
    size_t count = term_count + count_within_limit(outline->assertion_count, "assertions");
    for (size_t i = 0; i < count; i++) {
        const Assertion *assertion =
            i - term < count - term_count ? &outline->assertions[i - term] : NULL;
        ItemText text = term < term_count && outline->terms ? outline->terms[term] : (ItemText){0};
        if (assertion && (term == term_count || comes_before(assertion->written, text)))
            items[i] = (PageItem){NULL, assertion, assertion->written};
        else
            items[i] = (PageItem){&terms->tables[term++], NULL, text};
    }
    return count;
}

static void send_item(const PageItem *item) {
    ItemText written = item->written;
    const char *text = written.text ? written.text : "";
    size_t size = strlen(text), shown = unicode_prefix(text, size, MAX_ITEM_BYTES);
    message_begin(item->term ? "term" : "assertion");
    printf("%" PRIu32 " %" PRIu32 " %" PRIu32 " %" PRIu32 " %.*s%s", written.line, written.column,
           written.end_line, written.end_column, (int)shown, text, shown < size ? "…" : "");
    message_end();
}

static void answer_assertion(const Assertion *assertion, CodeTable definitions, double seconds) {
    AssertionOptions options = {.unicode = true,
                                .limits = {.max_memory = JOB_MEMORY, .timeout = seconds},
                                .definitions = definitions};
    AssertionFailure failure;
    if (assertion_check(assertion, &options, &failure)) {
        message_send("holds", "");
        return;
    }
    message_send("fails", failure.cause);
    for (size_t i = 0; i < 2; i++)
        message_send(failure.sides[i].is_value ? "side" : "no_value", failure.sides[i].text);
}

Status answer_items(const Terms *terms, Session *session, Format format, double seconds) {
    static PageItem items[2 * MAX_ITEMS];
    size_t count = list_items(terms, items);
    for (size_t i = 0; i < count; i++)
        send_item(&items[i]);

    Terms scope = {0};
    Status status = session_scope(session, &scope);
    CodeTable definitions = scope.count ? *scope.tables : (CodeTable){0};
    TermAnswers answers;
    if (!term_answers_open(&answers, session, definitions, format))
        status = report_no_memory();
    for (size_t i = 0; status == STATUS_OK && i < count; i++) {
        message_begin("begin");
        printf("%zu", i);
        message_end();
        if (items[i].term)
            answer_term(&answers, items[i].term, seconds);
        else
            answer_assertion(items[i].assertion, definitions, seconds);
    }
    term_answers_close(&answers);
    terms_free(&scope);
    return status;
}
