/* A session numbers its definitions in order, so each input has a range of those numbers. */
#include "cli/repl/listing.h"

#include "base/report.h"

#include <ctype.h>

void listing_add(Listing *listing, const Session *session, const char *command, const char *text,
                 size_t size) {
    ListedInput last = listing->inputs.count ? ARRAY_LAST(listing->inputs) : (ListedInput){0};
    if (session_definition_count(session) == last.definitions_end)
        return;
    while (size > 0 && isspace((unsigned char)text[size - 1]))
        size--;
    listing->text.count = last.text_end;
    if (!text_buffer_append(&listing->text, command, strlen(command)) ||
        !text_buffer_append(&listing->text, text, size) ||
        !ARRAY_PUSH(listing->inputs,
                    (ListedInput){listing->text.count, session_definition_count(session)}))
        report_no_memory();
}

void listing_write(const Listing *listing, const Session *session, FILE *out) {
    const char **names = calloc((size_t)session_definition_count(session) + 1, sizeof *names);
    if (!names) {
        report_no_memory();
        return;
    }
    for (size_t i = 0; i < session_name_count(session); i++)
        names[session_definition_number(session, i)] = session_name(session, i);
    ListedInput before = {0};
    for (size_t i = 0; i < listing->inputs.count; before = listing->inputs.items[i++]) {
        ListedInput input = listing->inputs.items[i];
        const char *text = listing->text.items + before.text_end;
        size_t in_scope = 0;
        for (uint32_t number = before.definitions_end; number < input.definitions_end; number++)
            in_scope += names[number] != NULL;
        if (in_scope == 0)
            continue;
        fwrite(text, 1, input.text_end - before.text_end, out);
        if (in_scope > 1 || *text == ':') {
            fputs("\n  --", out);
            for (uint32_t number = before.definitions_end; number < input.definitions_end; number++)
                if (names[number])
                    fprintf(out, " %s", names[number]);
        }
        fputc('\n', out);
    }
    free(names);
}

void listing_free(Listing *listing) {
    ARRAY_FREE(listing->text);
    ARRAY_FREE(listing->inputs);
}
