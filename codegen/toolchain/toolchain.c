/* Builds and starts the commands of the C compiler. */
#include "codegen/toolchain/toolchain.h"

#include "base/os/progress.h"
#include "base/os/tool/filesystem.h"
#include "base/os/tool/installation.h"
#include "base/os/tool/output.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"

#include <stdio.h>
#include <string.h>

/* Beside -O, these are all the flags that generated code is built with. */
static const char compile_flags[] = "-fPIE -ffunction-sections";
#define LINK_FLAGS "-Wl,--gc-sections"
#define APPLE_LINK_FLAGS "-Wl,-dead_strip"

#if defined(__linux__)
#define IS_THIS_SYSTEM "defined(__linux__)"
#elif defined(__APPLE__)
#define IS_THIS_SYSTEM "defined(__APPLE__)"
#elif defined(__FreeBSD__)
#define IS_THIS_SYSTEM "defined(__FreeBSD__)"
#else
#define IS_THIS_SYSTEM "defined(__unix__)"
#endif

#if defined(__x86_64__)
#define IS_THIS_MACHINE IS_THIS_SYSTEM " && defined(__x86_64__) && defined(__LP64__)"
#elif defined(__aarch64__)
#define IS_THIS_MACHINE IS_THIS_SYSTEM " && defined(__aarch64__)"
#else
#define IS_THIS_MACHINE IS_THIS_SYSTEM
#endif

#ifdef __APPLE__
#define THIS_FORMAT OBJECTS_MACH_O
#else
#define THIS_FORMAT OBJECTS_ELF
#endif

#ifdef __GLIBC__
#define IS_THIS_LIBC "defined(__GLIBC__)"
#else
#define IS_THIS_LIBC "!defined(__GLIBC__)"
#endif

static const char target_probe[] = "#include <stdlib.h>\n"
                                   "#if !(" IS_THIS_MACHINE ")\n"
                                   "lamc_other_machine\n"
                                   "#elif !(" IS_THIS_LIBC ")\n"
                                   "lamc_other_libc\n"
                                   "#endif\n"
                                   "#if defined(__APPLE__)\n"
                                   "lamc_objects_mach_o\n"
                                   "#elif defined(__ELF__)\n"
                                   "lamc_objects_elf\n"
                                   "#else\n"
                                   "lamc_objects_other\n"
                                   "#endif\n";

static const char spaces[] = " \t\n";

/* Copies the next word without its quotes. Returns the rest, or NULL if a quote is left open. */
static const char *take_word(const char *text, char *word) {
    char quote = '\0';
    for (; *text && (quote || !strchr(spaces, *text)); text++) {
        if (*text == '\\' && quote != '\'' && text[1])
            *word++ = *++text;
        else if (*text == quote)
            quote = '\0';
        else if (!quote && (*text == '"' || *text == '\''))
            quote = *text;
        else
            *word++ = *text;
    }
    return quote ? NULL : text;
}

static Status add_split(Toolchain *toolchain, CommandWords *words, const char *command) {
    for (const char *rest = command; *(rest += strspn(rest, spaces));) {
        char *word = arena_alloc(toolchain->arena, strlen(rest) + 1, 1);
        if (!word || !ARRAY_PUSH(*words, word))
            return report_no_memory();
        rest = take_word(rest, word);
        if (!rest)
            return report_failure(STATUS_TROUBLE,
                                  "a quote is not closed in the C compiler's command: %s", command);
    }
    return STATUS_OK;
}

static bool add_all(CommandWords *words, const char *const *more, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!ARRAY_PUSH(*words, more[i]))
            return false;
    return true;
}

Status toolchain_open(Toolchain *toolchain, const char *command, bool verbose) {
    *toolchain = (Toolchain){.arena = arena_open(NULL), .verbose = verbose, .objects = THIS_FORMAT};
    if (!toolchain->arena)
        return report_no_memory();
    if (!command)
        command = getenv("CC");
    toolchain->is_default = !command || !command[strspn(command, spaces)];
    if (toolchain->is_default)
        command = "clang";
    if (strchr(command, '/') && filesystem_exists(command))
        return ARRAY_PUSH(toolchain->compiler, command) ? STATUS_OK : report_no_memory();
    return add_split(toolchain, &toolchain->compiler, command);
}

void toolchain_close(Toolchain *toolchain) {
    ARRAY_FREE(toolchain->compiler);
    arena_close(toolchain->arena);
}

/* Quotes the word as a shell would need it, so that the line can be pasted. */
static void show_word(const char *word) {
    if (*word && !strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]^`{|}~")) {
        fputs(word, stderr);
        return;
    }
    fputc('\'', stderr);
    for (; *word; word++)
        if (*word == '\'')
            fputs("'\\''", stderr);
        else
            fputc(*word, stderr);
    fputc('\'', stderr);
}

static Status advise_on_compiler(void) {
    fputs("lamc is made for Clang: on Debian, 'sudo apt install clang' gets it.\n"
          "--cc or $CC names another compiler, -v shows its commands, and 'lamc run' needs none.\n",
          stderr);
    return STATUS_TROUBLE;
}

static Status spawn_compiler(const Toolchain *toolchain, const char *const *argv,
                             Subprocess *process) {
    for (const char *const *word = argv; toolchain->verbose && *word; word++) {
        show_word(*word);
        fputc(word[1] ? ' ' : '\n', stderr);
    }
    int error = subprocess_spawn(process, argv);
    if (!error)
        return STATUS_OK;
    report_failure(STATUS_TROUBLE, "cannot run the C compiler '%s': %s", argv[0], strerror(error));
    return advise_on_compiler();
}

/* The command is the compiler, the flags, the first words, and the last, which end with NULL. */
static Status start(Toolchain *toolchain, const char *flags, const CommandWords *first,
                    const char *const *last, size_t last_count, Subprocess *process) {
    CommandWords words = {0};
    Status status = add_all(&words, toolchain->compiler.items, toolchain->compiler.count)
                        ? add_split(toolchain, &words, flags)
                        : report_no_memory();
    if (status == STATUS_OK)
        status = add_all(&words, first->items, first->count) && add_all(&words, last, last_count)
                     ? spawn_compiler(toolchain, words.items, process)
                     : report_no_memory();
    ARRAY_FREE(words);
    return status;
}

static void ignore_output(void *context, SubprocessStream stream, const char *bytes, size_t size) {
    (void)context, (void)stream, (void)bytes, (void)size;
}

static void read_target(Toolchain *toolchain, const char *path) {
    FILE *file = fopen(path, "r");
    for (char line[256]; file && fgets(line, sizeof line, file);)
        if (strncmp(line, "lamc_other_", strlen("lamc_other_")) == 0)
            toolchain->target = strstr(line, "libc") ? TARGET_OTHER_LIBC : TARGET_OTHER_MACHINE;
        else if (strncmp(line, "lamc_objects_", strlen("lamc_objects_")) == 0)
            toolchain->objects = strstr(line, "elf")      ? OBJECTS_ELF
                                 : strstr(line, "mach_o") ? OBJECTS_MACH_O
                                                          : OBJECTS_OTHER;
    if (file)
        fclose(file);
}

Status toolchain_find_target(Toolchain *toolchain) {
    char source[FILENAME_MAX], answer[FILENAME_MAX];
    if (toolchain->is_default)
        return STATUS_OK;
    Output probe;
    if (!scratch_path(source, "target.c") || !scratch_path(answer, "target.i") ||
        output_open(&probe, source, false) != STATUS_OK)
        return STATUS_TROUBLE;
    fputs(target_probe, probe.file);
    Status status = output_close(&probe, STATUS_OK);
    Subprocess process = {.on_output = ignore_output};
    const char *last[] = {source, "-o", answer, NULL};
    if (status == STATUS_OK)
        status =
            start(toolchain, "-E", &(CommandWords){0}, last, sizeof last / sizeof *last, &process);
    while (status == STATUS_OK && !subprocess_poll(&process, 1))
        if (progress_due())
            progress_show("asking the C compiler for its target");
    read_target(toolchain, answer);
    return status;
}

Status toolchain_compile(Toolchain *toolchain, const char *source, int effort, bool to_assembly,
                         const char *output, Subprocess *process) {
    const char level[] = {'-', 'O', (char)('0' + effort), '\0'};
    const char *last[] = {level, to_assembly ? "-S" : "-c", source, "-o", output, NULL};
    return start(toolchain, compile_flags, &(CommandWords){0}, last, sizeof last / sizeof *last,
                 process);
}

Status toolchain_link(Toolchain *toolchain, const CommandWords *objects, const char *runtime,
                      const char *output, Subprocess *process) {
    char archive[FILENAME_MAX];
    if (runtime && !installation_file(runtime, archive))
        return STATUS_TROUBLE;
    const char *last[] = {archive, "-o", output, NULL};
    size_t skipped = !runtime;
    const char *flags = runtime ? LINK_FLAGS " " LAMC_PROGRAM_FLAGS : LINK_FLAGS;
    if (toolchain->objects == OBJECTS_MACH_O)
        flags = runtime ? APPLE_LINK_FLAGS " " LAMC_PROGRAM_FLAGS : APPLE_LINK_FLAGS;
    return start(toolchain, flags, objects, last + skipped, sizeof last / sizeof *last - skipped,
                 process);
}

Status toolchain_report(const Toolchain *toolchain, const Subprocess *process, const char *output) {
    if (process->exit_code == 0 && filesystem_exists(output))
        return STATUS_OK;
    char name[FILENAME_MAX];
    snprintf(name, sizeof name, "the C compiler '%s'", toolchain->compiler.items[0]);
    if (process->exit_code == 0)
        report_failure(STATUS_TROUBLE, "%s made no output", name);
    else
        subprocess_report(process, name);
    return advise_on_compiler();
}
