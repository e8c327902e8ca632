/* Command lines, parsed by table. The same tables give the text of --help. Nothing is allocated. */
#ifndef LAMC_DRIVER_OPTIONS_H
#define LAMC_DRIVER_OPTIONS_H

#include "base/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    bool given;
    uint64_t value;
} OptionalCount;

/* Each kind names the type of the field that it sets. A choice is 1 for the first of the option's
 * values, and so on, which leaves 0 for "not given". */
typedef enum {
    OPTION_FLAG,    /* bool */
    OPTION_CHOICE,  /* unsigned, or an enumeration */
    OPTION_VARIANT, /* as a choice: 1 for the bare option, 2 for OPTION=VALUE */
    OPTION_TEXT,    /* const char *, which points into argv */
    OPTION_COUNT,   /* OptionalCount */
    OPTION_SIZE,    /* size_t, above 0 */
    OPTION_SECONDS  /* double, above 0 */
} OptionKind;

typedef struct {
    const char *name;  /* "--format" or "-o"; NULL ends a table */
    const char *value; /* "SIZE", or the choices as "bytes|bits"; NULL for a flag */
    OptionKind kind;
    size_t offset; /* of its field in the group's settings */
    const char *help;
} Option;

typedef struct {
    const char *title; /* in --help; with NULL, the group continues the one before */
    const Option *options;
    void *settings;
} OptionGroup;

enum { USAGE_MAX_FILES = 2, USAGE_MAX_GROUPS = 6 };

typedef struct {
    const char *command; /* "lamc run" */
    const char *summary;
    size_t files;   /* how many FILE operands it needs */
    bool arguments; /* whether ARGs may follow them */
    OptionGroup groups[USAGE_MAX_GROUPS];
} Usage;

typedef struct {
    const char *text;
    bool is_term; /* it came as -e TERM, and is no path */
} FileOperand;

typedef struct {
    FileOperand files[USAGE_MAX_FILES];
    char **arguments; /* within argv */
    size_t argument_count;
    Status status; /* to exit with, if options_parse has returned false */
} Operands;

/* Parses argv from index 1, and reorders it. Returns false if nothing is left to do: after --help,
 * --version, or a mistake, which it reports.  */
bool options_parse(const Usage *usage, int argc, char **argv, Operands *operands);

/* Adds a group of options, which --help lists last under the first title. */
void options_add(Usage *usage, const Option *options, void *settings);

/* Reports a mistake on the command line, and points to --help. Returns STATUS_TROUBLE. */
Status options_refuse(const Usage *usage, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The input options, whose settings are a ReadOptions. */
extern const Option input_options[];

#endif
