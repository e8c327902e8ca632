/* Parses command lines by table, and prints --help from the same tables. */
#include "driver/options.h"

#include "base/report.h"
#include "frontend/read.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(Syntax) == sizeof(unsigned), "a choice is stored as an unsigned");

const Option input_options[] = {
    {"--from", SYNTAX_CHOICES, OPTION_CHOICE, offsetof(ReadOptions, syntax),
     "the syntax; the default goes by the extension"},
    {"--open", NULL, OPTION_FLAG, offsetof(ReadOptions, open), "free variables are constants"},
    {"--let", "rec|plain", OPTION_CHOICE, offsetof(ReadOptions, let),
     "whether a definition sees itself (default: rec)"},
    {0}};

static const char option_digits[] = "0123456789";

/* Each parse_ function returns NULL on success, or else says what the text should have been. */

static const char *parse_choice_value(const char *text, const char *choices, unsigned *choice) {
    const char *rest = choices;
    for (unsigned number = 1;; number++) {
        size_t length = strcspn(rest, "|");
        if (strlen(text) == length && memcmp(text, rest, length) == 0) {
            *choice = number;
            return NULL;
        }
        if (!rest[length])
            return choices;
        rest += length + 1;
    }
}

static const char *parse_count_value(const char *text, OptionalCount *count) {
    errno = 0;
    *count = (OptionalCount){true, strtoull(text, NULL, 10)};
    bool valid = *text && !text[strspn(text, option_digits)] && errno == 0;
    return valid ? NULL : "a whole number below 2^64";
}

/* Plain decimals only: strtod alone would take signs, hexadecimal and "nan". */
static double parse_decimal(const char *text, const char **rest) {
    char *end = NULL;
    double value = strtod(text, &end);
    *rest = end;
    return end == text + strspn(text, "0123456789.") ? value : 0;
}

static const char *parse_size_value(const char *text, size_t *size) {
    static const char units[] = "KkMmGgTt";
    const char *rest = NULL;
    double bytes = parse_decimal(text, &rest);
    const char *unit = *rest ? strchr(units, *rest) : NULL;
    if (unit) {
        bytes *= (double)(UINT64_C(1024) << (unit - units) / 2 * 10);
        rest++;
    }
    if (bytes < 1 || (*rest && strcmp(rest, "B") != 0 && strcmp(rest, "iB") != 0))
        return "a size like 512M or 4G";
    *size = bytes < (double)SIZE_MAX ? (size_t)bytes : SIZE_MAX;
    return NULL;
}

static const char *parse_seconds_value(const char *text, double *seconds) {
    const char *rest = NULL;
    *seconds = parse_decimal(text, &rest);
    return *seconds > 0 && !*rest ? NULL : "a number of seconds above 0";
}

static const char *parse_option_value(const Option *option, const char *text, void *field) {
    switch (option->kind) {
    case OPTION_FLAG:
        *(bool *)field = true;
        return text ? "no value" : NULL;
    case OPTION_CHOICE:
        return parse_choice_value(text, option->value, field);
    case OPTION_VARIANT:
        *(unsigned *)field = text ? 2 : 1;
        return text && strcmp(text, option->value) != 0 ? option->value : NULL;
    case OPTION_TEXT:
        *(const char **)field = text;
        return *text ? NULL : option->value;
    case OPTION_COUNT:
        return parse_count_value(text, field);
    case OPTION_SIZE:
        return parse_size_value(text, field);
    case OPTION_SECONDS:
        return parse_seconds_value(text, field);
    }
    return NULL;
}

static bool option_needs_value(const Option *option) {
    return option->kind != OPTION_FLAG && option->kind != OPTION_VARIANT;
}

static bool option_is_short(const Option *option) {
    return option->name[1] != '-';
}

/* This also finds a value that is joined to the name, as in --format=nat and -O2. */
static bool option_matches(const Option *option, const char *word, const char **value) {
    size_t length = strlen(option->name);
    if (strncmp(word, option->name, length) != 0)
        return false;
    const char *rest = word + length;
    *value = !*rest ? NULL : option_is_short(option) ? rest : rest + 1;
    return !*rest || (option_is_short(option) ? option_needs_value(option) : *rest == '=');
}

static void print_help_row(const Option *option) {
    enum { HELP_COLUMN = 26 };
    int width = printf("  %s", option->name);
    if (option->kind == OPTION_VARIANT)
        width += printf("[=%s]", option->value);
    else if (option->kind == OPTION_CHOICE && option_is_short(option))
        width += printf("%s", option->value);
    else if (option->value)
        width += printf(" %s", option->value);
    if (width > HELP_COLUMN - 2) {
        putchar('\n');
        width = 0;
    }
    printf("%*s%s\n", HELP_COLUMN - width, "", option->help);
}

static void print_usage_help(const Usage *usage) {
    printf("Usage: %s [OPTION...]", usage->command);
    for (size_t i = 0; i < usage->files; i++)
        fputs(" FILE", stdout);
    printf("%s\n%s\n", usage->arguments ? " [ARG...]" : "", usage->summary);
    if (usage->files)
        puts("\nFILE may be - for standard input, or -e TERM.");
    if (usage->arguments)
        printf("%sAn ARG is a closed term, or @PATH for one in a file.\n",
               usage->files ? "" : "\n");
    for (size_t i = 0; i < USAGE_MAX_GROUPS && usage->groups[i].options; i++) {
        if (usage->groups[i].title)
            printf("\n%s:\n", usage->groups[i].title);
        for (const Option *option = usage->groups[i].options; option->name; option++)
            print_help_row(option);
    }
    putchar('\n');
    print_help_row(&(Option){.name = "--help", .help = "show this text"});
    print_help_row(&(Option){.name = "--version", .help = "show the version of lamc"});
    puts("\nExit codes: 0 success, 1 the answer \"no\", 2 trouble, 3 a limit or a loop.");
}

void options_add(Usage *usage, const Option *options, void *settings) {
    size_t at = 1;
    while (usage->groups[at].options && !usage->groups[at].title)
        at++;
    memmove(&usage->groups[at + 1], &usage->groups[at],
            (USAGE_MAX_GROUPS - at - 1) * sizeof *usage->groups);
    usage->groups[at] = (OptionGroup){NULL, options, settings};
}

Status options_refuse(const Usage *usage, const char *format, ...) {
    char mistake[512];
    va_list values;
    va_start(values, format);
    vsnprintf(mistake, sizeof mistake, format, values);
    va_end(values);
    report_failure(STATUS_TROUBLE, "%s", mistake);
    fprintf(stderr, "Try '%s --help'.\n", usage->command);
    return STATUS_TROUBLE;
}

typedef struct {
    const Usage *usage;
    char **next, **end;
    Operands *operands;
    size_t file_count;
} CommandLine;

static Status take_operand(CommandLine *line, char *text, bool is_term) {
    Operands *operands = line->operands;
    if (line->file_count < line->usage->files)
        operands->files[line->file_count++] = (FileOperand){text, is_term};
    else if (line->usage->arguments)
        operands->arguments[operands->argument_count++] = text;
    else
        return options_refuse(line->usage, "one operand too many: '%s'", text);
    return STATUS_OK;
}

static Status take_option_value(CommandLine *line, const Option *option, const char *value,
                                void *settings) {
    if (!value && option_needs_value(option)) {
        if (line->next == line->end)
            return options_refuse(line->usage, "%s needs a value: %s", option->name, option->value);
        value = *line->next++;
    }
    const char *expected = parse_option_value(option, value, (char *)settings + option->offset);
    if (expected)
        return options_refuse(line->usage, "%s takes %s, not '%s'", option->name, expected, value);
    return STATUS_OK;
}

static Status take_option(CommandLine *line, char *word) {
    const Usage *usage = line->usage;
    if (usage->files && word[1] == 'e') {
        if (!word[2] && line->next == line->end)
            return options_refuse(usage, "-e needs a value: TERM");
        return take_operand(line, word[2] ? word + 2 : *line->next++, true);
    }
    for (size_t i = 0; i < USAGE_MAX_GROUPS && usage->groups[i].options; i++)
        for (const Option *option = usage->groups[i].options; option->name; option++) {
            const char *value = NULL;
            if (option_matches(option, word, &value))
                return take_option_value(line, option, value, usage->groups[i].settings);
        }
    return options_refuse(usage, "unknown option '%s'", word);
}

bool options_parse(const Usage *usage, int argc, char **argv, Operands *operands) {
    *operands = (Operands){.arguments = argv + 1};
    CommandLine line = {usage, argv + 1, argv + argc, operands, 0};
    bool options_ended = false;
    Status status = STATUS_OK;
    while (status == STATUS_OK && line.next < line.end) {
        char *word = *line.next++;
        if (options_ended || word[0] != '-' || !word[1]) {
            status = take_operand(&line, word, false);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0) {
            print_usage_help(usage);
            return false;
        } else if (strcmp(word, "--version") == 0) {
            puts("lamc " LAMC_VERSION);
            return false;
        } else {
            status = take_option(&line, word);
        }
    }
    if (status == STATUS_OK && line.file_count < usage->files)
        status = options_refuse(usage, "a %sFILE is missing", line.file_count ? "second " : "");
    operands->status = status;
    return status == STATUS_OK;
}
