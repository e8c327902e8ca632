/* lamc FILE: compiles. */
#include "cli/compile.h"

#include "base/os/tool/filesystem.h"
#include "base/os/tool/output.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"
#include "cli/command.h"
#include "codegen/build.h"

#include <string.h>

/* A choice is 1 more than its enumerator, if it was given. */
typedef struct {
    const char *output, *compiler;
    unsigned level, backend, runtime, emit;
    bool no_counts, verbose;
} CompileSettings;

static const Option compile_options[] = {
    {"-o", "PATH", OPTION_TEXT, offsetof(CompileSettings, output),
     "the output, or - (default: FILE's stem)"},
    {"-O", "0|1|2", OPTION_CHOICE, offsetof(CompileSettings, level),
     "literal, fused, or also memoized (the default)"},
    {"--no-counts", NULL, OPTION_FLAG, offsetof(CompileSettings, no_counts),
     "leave the counters out, for speed"},
    {"--backend", BACKEND_CHOICES, OPTION_CHOICE, offsetof(CompileSettings, backend),
     "who writes the code (default: by its size)"},
    {"--runtime", "full|small", OPTION_CHOICE, offsetof(CompileSettings, runtime),
     "small: only the machine and a printer, in ISO C"},
    {"--emit", "exe|c|llvm|asm|obj|table|ir", OPTION_CHOICE, offsetof(CompileSettings, emit),
     "what to write (default: exe)"},
    {"--cc", "CMD", OPTION_TEXT, offsetof(CompileSettings, compiler),
     "the C compiler (default: $CC, else clang)"},
    {"-v", NULL, OPTION_FLAG, offsetof(CompileSettings, verbose),
     "show the commands, and who writes the code"},
    {0}};

static const char summary[] =
    "Compiles lambda terms to a native program that prints their normal forms.\n"
    "\n"
    "The other commands, each with its own --help:\n"
    "  lamc run FILE [ARG...]     normalize at once, with no C compiler\n"
    "  lamc interp FILE [ARG...]  normalize with the reference interpreter\n"
    "  lamc compare FILE          run every engine, and show their counts side by side\n"
    "  lamc trace FILE            print each state of the machine\n"
    "  lamc check FILE            check the paper's theorems at each transition\n"
    "  lamc equal FILE FILE       are the terms beta-equal?\n"
    "  lamc steps FILE            reduce as a textbook does, a line a step\n"
    "  lamc test FILE             check the assertions t == u, and print TAP\n"
    "  lamc convert FILE          print the terms in another notation, without reducing\n"
    "  lamc repl                  enter definitions and terms interactively";

/* How many words an option of the table takes up, if it starts with this one; or 0. */
static int option_words(const Option *table, const char *word) {
    for (const Option *option = table; option->name; option++) {
        size_t size = strlen(option->name);
        if (strncmp(word, option->name, size) != 0)
            continue;
        if (!word[size])
            return option->value ? 2 : 1;
        if (option->value && (word[size] == '=' || option->name[1] != '-'))
            return 1;
    }
    return 0;
}

bool compile_has_only_options(int argc, char **argv) {
    for (int at = 1, words; at < argc; at += words) {
        if (strcmp(argv[at], "--") == 0)
            return at + 1 == argc;
        words = option_words(compile_options, argv[at]) + option_words(input_options, argv[at]);
        if (words == 0)
            return false;
    }
    return true;
}

static BuildOptions build_options(const CompileSettings *settings) {
    Emit emit = settings->emit ? (Emit)(settings->emit - 1) : EMIT_EXE;
    Backend implied = emit == EMIT_LLVM ? BACKEND_LLVM : BACKEND_C;
    return (BuildOptions){
        .lowering = {settings->level ? (int)settings->level - 1 : 2, !settings->no_counts},
        .backend = settings->backend ? (Backend)(settings->backend - 1) : implied,
        .backend_is_named = settings->backend != 0,
        .small_runtime = settings->runtime == 2,
        .emit = emit,
        .compiler = settings->compiler,
        .verbose = settings->verbose};
}

/* As with cc, the output goes in the current folder, and not beside the input. */
static const char *default_output(FileOperand file, Emit emit, char path[FILENAME_MAX]) {
    static const char *const extensions[] = {[EMIT_EXE] = "",
                                             [EMIT_C] = ".c",
                                             [EMIT_LLVM] = ".ll",
                                             [EMIT_ASM] = ".s",
                                             [EMIT_OBJ] = ".o"};
    if (emit == EMIT_TABLE || emit == EMIT_IR)
        return "-";
    if (file.is_term || strcmp(file.text, "-") == 0)
        return emit == EMIT_EXE ? "a.out" : emit == EMIT_OBJ ? "a.o" : "-";
    const char *name = filesystem_last_name(file.text);
    const char *dot = strrchr(name, '.');
    size_t length = dot && dot != name ? (size_t)(dot - name) : strlen(name);
    snprintf(path, FILENAME_MAX, "%s%.*s%s", *name == '-' ? "./" : "", (int)length, name,
             extensions[emit]);
    return path;
}

static Status protect_input(const char *output, const char *input) {
    if (!output_overwrites(output, input))
        return STATUS_OK;
    return report_failure(STATUS_TROUBLE,
                          "the output would overwrite the input %s; name another with -o", input);
}

static Status check_output(const char *output, Emit emit, FileOperand file, const Terms *terms) {
    if ((emit == EMIT_EXE || emit == EMIT_OBJ) && strcmp(output, "-") == 0 &&
        terminal_attached(STANDARD_OUTPUT))
        return report_failure(STATUS_TROUBLE, "the output is binary, and would go to a terminal");
    Status status = file.is_term ? STATUS_OK : protect_input(output, file.text);
    for (size_t i = 0; status == STATUS_OK && i < terms->import_count; i++)
        status = protect_input(output, terms->imports[i]);
    return status == STATUS_OK ? output_check(output) : status;
}

Status command_compile(int argc, char **argv) {
    CompileSettings settings = {0};
    ReadOptions read;
    Usage usage = {
        .command = "lamc",
        .summary = summary,
        .files = 1,
        .groups = {{"Compile options", compile_options, &settings}, command_input_group(&read)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    BuildOptions options = build_options(&settings);
    if (options.emit == EMIT_C && options.backend != BACKEND_C)
        return options_refuse(&usage, "--emit c needs --backend c");
    if (options.emit == EMIT_LLVM && options.backend != BACKEND_LLVM)
        return options_refuse(&usage, "--emit llvm needs --backend llvm");
    if (options.emit == EMIT_ASM && options.backend == BACKEND_NATIVE)
        return options_refuse(&usage, "--backend native writes no assembly; use --emit obj");
    if (options.emit == EMIT_IR) /* the lowered form comes before any back end */
        options.backend = BACKEND_C;

    FileOperand file = operands.files[0];
    Terms terms;
    Status status = command_read_program(file, &read, &terms);
    if (status != STATUS_OK)
        return status;
    char path[FILENAME_MAX];
    const char *output =
        settings.output ? settings.output : default_output(file, options.emit, path);
    status = check_output(output, options.emit, file, &terms);
    if (status == STATUS_OK)
        status = build(&terms, &options, output);
    scratch_clear();
    terms_free(&terms);
    return status;
}
