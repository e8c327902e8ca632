/* Formats messages: the label, the colours, and the excerpt with its caret. */
#include "base/report.h"

#include "base/os/files.h"
#include "base/unicode.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

/* Of a long line, about this many bytes are shown before and after the caret. */
enum { REPORT_BEFORE = 100, REPORT_AFTER = 60, REPORT_SIZE = 8192 };

static const struct {
    const char *word, *colour;
} report_kinds[] = {[REPORT_ERROR] = {"error: ", "\033[1;31m"},
                    [REPORT_WARNING] = {"warning: ", "\033[1;35m"},
                    [REPORT_NOTE] = {"note: ", "\033[1;36m"}};

/* A message is gathered and written at once, so that parallel runs do not mix theirs. */
typedef struct {
    char text[REPORT_SIZE];
    size_t size;
    bool colour;
} ReportText;

static void (*report_call)(void *context);
static void *report_context;

void report_before_error(void (*call)(void *context), void *context) {
    report_call = call;
    report_context = context;
}

static void report_add(ReportText *out, const char *text) {
    for (; *text; text++) {
        if (out->size == sizeof out->text) {
            fwrite(out->text, 1, out->size, stderr);
            out->size = 0;
        }
        out->text[out->size++] = *text;
    }
}

static void report_add_colour(ReportText *out, const char *escape) {
    if (out->colour)
        report_add(out, escape);
}

/* How many cells of a terminal a character takes. */
static size_t report_width(uint32_t c) {
    CharacterClass class = unicode_class(c);
    if (class == CHARACTER_MARK || class == CHARACTER_INVISIBLE)
        return 0;
    bool wide = (c >= 0x3001 && c <= 0xA4CF) || (c >= 0xAC00 && c <= 0xD7A3) ||
                (c >= 0xFF01 && c <= 0xFF60) || (c >= 0x1F300 && c <= 0x3FFFD);
    return wide ? 2 : 1;
}

/* Adds text that came from the user, with its control characters replaced. Returns its width. */
static size_t report_add_safely(ReportText *out, const char *text, size_t size) {
    size_t width = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character = unicode_next(text, size, &at);
        CharacterClass class = unicode_class(character);
        if (class == CHARACTER_INVISIBLE)
            continue;
        if (class == CHARACTER_SPACE)
            character = ' ';
        else if (class == CHARACTER_CONTROL || class == CHARACTER_NEWLINE)
            character = UNICODE_REPLACEMENT;
        char bytes[UNICODE_MAX_BYTES + 1] = "";
        unicode_encode(character, bytes);
        report_add(out, bytes);
        width += report_width(character);
    }
    return width;
}

static void report_add_excerpt(ReportText *out, const ReportPlace *place) {
    size_t width = 0, start = place->line_start, offset = place->offset;
    if (offset - start > REPORT_BEFORE) {
        start = offset - REPORT_AFTER;
        while (start < offset && ((unsigned char)place->text[start] & 0xC0) == 0x80)
            start++;
        width = report_add_safely(out, "...", 3);
    }
    width += report_add_safely(out, place->text + start, offset - start);
    size_t end = offset;
    bool cut = false;
    for (size_t next = end; end < place->size; end = next) {
        if (unicode_class(unicode_next(place->text, place->size, &next)) == CHARACTER_NEWLINE)
            break;
        cut = end - start >= REPORT_BEFORE + REPORT_AFTER;
        if (cut)
            break;
    }
    report_add_safely(out, place->text + offset, end - offset);
    report_add(out, cut ? "...\n" : "\n");
    for (; width > 0; width--)
        report_add(out, " ");
    report_add_colour(out, "\033[1;32m");
    report_add(out, "^");
    report_add_colour(out, "\033[0m");
    report_add(out, "\n");
}

static bool report_terminal_is_dumb(void) {
    const char *terminal = getenv("TERM");
    return terminal && strcmp(terminal, "dumb") == 0;
}

bool report_on_terminal(void) {
    return files_stderr_is_terminal() && !report_terminal_is_dumb();
}

bool report_allows_colour(void) {
    return !report_terminal_is_dumb() && !getenv("NO_COLOR");
}

void report_at(const ReportPlace *place, ReportKind kind, const char *format, va_list arguments) {
    char message[REPORT_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    if (report_call && kind == REPORT_ERROR) {
        void (*call)(void *) = report_call;
        report_call = NULL;
        call(report_context);
    }
    ReportText out = {.colour = files_stderr_is_terminal() && report_allows_colour()};
    const char *label = place ? place->label : files_program_name();
    char numbers[48] = ": ";
    if (place)
        snprintf(numbers, sizeof numbers, ":%" PRIu64 ":%" PRIu64 ": ", place->line, place->column);
    report_add_colour(&out, "\033[1m");
    report_add_safely(&out, label, strlen(label));
    report_add(&out, numbers);
    report_add_colour(&out, report_kinds[kind].colour);
    report_add(&out, report_kinds[kind].word);
    report_add_colour(&out, "\033[0m");
    report_add_safely(&out, message, strlen(message));
    report_add(&out, "\n");
    if (place)
        report_add_excerpt(&out, place);
    fwrite(out.text, 1, out.size, stderr);
}

Status report_message(Status status, ReportKind kind, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_at(NULL, kind, format, arguments);
    va_end(arguments);
    return status;
}

Status report_failed_write(void) {
    return report_failure(STATUS_TROUBLE, "cannot write the output: %s", strerror(errno));
}
