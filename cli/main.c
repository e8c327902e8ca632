/* Picks the command. Without one, lamc compiles. */
#include "base/os/process.h"
#include "base/os/progress.h"
#include "base/os/tool/filesystem.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/compile.h"
#include "cli/convert.h"
#include "cli/course/course.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *name;
    Status (*run)(int argc, char **argv);
    bool yields_to_file; /* `lamc NAME -o prog` compiles the file NAME, if there is one */
} Command;

static const Command commands[] = {
    {"run", command_run, false},         {"interp", command_interp, false},
    {"compare", command_compare, false}, {"trace", command_trace, false},
    {"check", command_check, false},     {"equal", command_equal, false},
    {"convert", command_convert, true},  {"repl", command_repl, false},
    {"steps", command_steps, true},      {"test", command_test, true},
};

static void show_reading(double share) {
    if (share == 0)
        progress_restart();
    else if (share == 1)
        progress_hide();
    else if (progress_due())
        progress_show("reading: %.0f%%", share * 100);
}

/* Whether one letter is left out, added or changed, or two are swapped. */
static bool is_typo_of(const char *typed, const char *name) {
    while (*typed && *typed == *name)
        typed++, name++;
    if (!*typed || !*name)
        return strlen(typed) + strlen(name) == 1;
    return strcmp(typed + 1, name) == 0 || strcmp(typed, name + 1) == 0 ||
           strcmp(typed + 1, name + 1) == 0 ||
           (typed[0] == name[1] && typed[1] == name[0] && strcmp(typed + 2, name + 2) == 0);
}

static bool differs_in_case(const char *typed, const char *name) {
    while (*name && tolower((unsigned char)*typed) == *name)
        typed++, name++;
    return !*typed && !*name;
}

/* The command that the first word looks like, or NULL if it looks like none or is a file. */
static const char *intended_command(const char *word) {
    if (word[0] == '-' || strpbrk(word, "./") || filesystem_exists(word))
        return NULL;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (is_typo_of(word, commands[i].name) || differs_in_case(word, commands[i].name))
            return commands[i].name;
    return NULL;
}

/* Whether the words, from argv[0] on, call for this command. */
static bool is_called(const Command *command, int argc, char **argv) {
    return strcmp(argv[0], command->name) == 0 &&
           !(command->yields_to_file && compile_has_only_options(argc, argv) &&
             filesystem_exists(argv[0]));
}

int main(int argc, char **argv) {
    process_start(argv[0]);
    read_on_progress(show_reading);
    for (size_t i = 0; argc > 1 && i < sizeof commands / sizeof *commands; i++)
        if (is_called(&commands[i], argc - 1, argv + 1))
            return process_finish(commands[i].run(argc - 1, argv + 1));
    const char *intended = argc > 1 ? intended_command(argv[1]) : NULL;
    if (intended)
        return process_finish(report_failure(
            STATUS_TROUBLE, "'%s' is neither a command nor a file; did you mean 'lamc %s'?",
            argv[1], intended));
    return process_finish(command_compile(argc, argv));
}
