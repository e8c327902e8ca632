/* Records are formatted without printf, one call of which takes longer than a small term's run. */
#include "driver/batch/records.h"

#include "base/os/progress.h"
#include "base/os/whole_lines.h"
#include "base/report.h"

/* RECORD_FRAME_SIZE is more than the keys and the numbers of any record take. */
enum { RECORD_FRAME_SIZE = 400, RECORDS_KEPT_SIZE = 1 << 20 };

static inline char *record_put_bytes(char *at, const char *bytes, size_t size) {
    return (char *)memcpy(at, bytes, size) + size;
}

static inline char *record_put(char *at, const char *text) {
    return record_put_bytes(at, text, strlen(text));
}

/* This always copies 20 bytes, since a copy of fixed size needs no call. The frame has the room. */
static char *record_put_digits(char *at, uint64_t number) {
    char digits[40] = "", *first = digits + 20;
    for (; number > 0; number /= 10)
        *--first = (char)('0' + number % 10);
    memcpy(at, first, 20);
    return at + (digits + 20 - first);
}

static inline char *record_put_number(char *at, uint64_t number) {
    if (number >= 10)
        return record_put_digits(at, number);
    *at = (char)('0' + number);
    return at + 1;
}

/* A result is valid UTF-8 with no control character, so only these two need an escape. */
static char *record_put_string(char *at, const char *text, size_t size) {
    *at++ = '"';
    for (size_t i = 0; i < size; i++) {
        char character = text[i];
        if (character == '"' || character == '\\')
            *at++ = '\\';
        *at++ = character;
    }
    *at++ = '"';
    return at;
}

static char *record_put_plain_counts(char *at, const Counts *counts) {
    at = record_put_number(record_put(at, ",\"m\":"), counts->m);
    at = record_put_number(record_put(at, ",\"e\":"), counts->e);
    at = record_put_number(record_put(at, ",\"c1\":"), counts->c1);
    at = record_put_number(record_put(at, ",\"c2\":"), counts->c2);
    at = record_put_number(record_put(at, ",\"c3\":"), counts->c3);
    at = record_put_number(record_put(at, ",\"c4\":"), counts->c4);
    at = record_put_number(record_put(at, ",\"c5\":"), counts->c5);
    return record_put_number(record_put(at, ",\"c6\":"), counts->c6);
}

static char *record_put_counts(char *at, const Counts *counts) {
    if (counts && !counts->overflow && !counts->too_large && !counts->digits)
        return record_put_plain_counts(at, counts);
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        Figure figure = counts ? stats_count(*counts, kind) : (Figure){""};
        const char *text = counts && counts->digits ? counts->digits[kind] : figure.text;
        at = record_put(record_put(record_put(at, ",\""), count_names[kind]), "\":");
        at = record_put(at, *text >= '0' && *text <= '9' ? text : "null");
    }
    return at;
}

bool records_add(Records *records, const Record *record) {
    static const char *const status_names[] = {[OUTCOME_WRONG_FORM] = "no",
                                               [OUTCOME_LOOPS] = "loops",
                                               [OUTCOME_OUT_OF_TIME] = "timeout",
                                               [OUTCOME_OUT_OF_STEPS] = "max-steps",
                                               [OUTCOME_OUT_OF_MEMORY] = "max-memory"};
    size_t room = records->text.count + RECORD_FRAME_SIZE + 2 * record->result_size;
    for (size_t kind = 0; record->counts.digits && kind < COUNT_KINDS; kind++)
        room += strlen(record->counts.digits[kind]);
    if (!ARRAY_RESERVE(records->text, room))
        return false;

    char *at = records->text.items + records->text.count;
    at = record_put_number(record_put(at, "{\"term\":"), record->term);
    at = record_put_number(record_put(at, ",\"line\":"), record->line);
    if (record->outcome == OUTCOME_FINISHED) {
        at = record_put(at, ",\"status\":\"ok\",\"result\":");
        at = record_put_string(at, record->result, record->result_size);
    } else {
        at = record_put(record_put(at, ",\"status\":\""), status_names[record->outcome]);
        at = record_put(at, "\",\"result\":null");
        Status status = record->outcome == OUTCOME_WRONG_FORM ? STATUS_NO : STATUS_LIMIT;
        records->worst = status > records->worst ? status : records->worst;
    }
    at = record_put_counts(at, record->has_counts ? &record->counts : NULL);
    at = record_put(record_put_number(record_put(at, ",\"size\":"), record->size), "}\n");
    records->text.count = (size_t)(at - records->text.items);
    records->count++;
    return true;
}

void records_clear(Records *records) {
    if (records->text.capacity > RECORDS_KEPT_SIZE)
        ARRAY_FREE(records->text);
    records->text.count = records->count = 0;
    records->worst = STATUS_OK;
    records->error[0] = '\0';
}

Status records_write(const Records *records, RecordTotals *totals) {
    Status status = whole_lines_write(records->text.items, records->text.count);
    if (status != STATUS_OK)
        return status;
    totals->count += records->count;
    totals->worst = records->worst > totals->worst ? records->worst : totals->worst;
    if (*records->error)
        return report_failure(STATUS_TROUBLE, "%s", records->error);
    if (progress_due())
        progress_show("%s terms", figure_of_number((double)totals->count).text);
    return STATUS_OK;
}
