/* Lowers the terms, translates the parts side by side, and links them. */
#include "codegen/build.h"

#include "base/figure.h"
#include "base/os/progress.h"
#include "base/os/tool/output.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"
#include "codegen/emit/c/emit_c.h"
#include "codegen/emit/llvm/module.h"
#include "codegen/toolchain/toolchain.h"
#include "frontend/table.h"

#include <inttypes.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    const ProgramUnit *program;
    const BuildOptions *options;
    Toolchain toolchain;
    Words products; /* the file that each part becomes, in the order of the parts */
} Build;

/* The translation of one part by a child process. */
typedef struct {
    const Build *build;
    size_t part;
    const char *product;
} Job;

static Status llvm_job(const void *context) {
    const Job *job = context;
    Emit emit = job->build->options->emit;
    LlvmOutput kind = emit == EMIT_LLVM  ? LLVM_OUTPUT_IR
                      : emit == EMIT_ASM ? LLVM_OUTPUT_ASSEMBLY
                                         : LLVM_OUTPUT_OBJECT;
    return llvm_write(job->build->program, job->part, kind, job->product);
}

static Status start_llvm(const Job *job, Process *process) {
    if (job->build->options->verbose)
        fprintf(stderr, "lamc: LLVM writes %s\n", job->product);
    int error = process_fork(process, llvm_job, job);
    return error ? report_failure(STATUS_TROUBLE, "cannot start LLVM: %s", strerror(error))
                 : STATUS_OK;
}

/* Only an executable is sure to be made while the bulk file is still there. */
static Status write_source(const Build *build, size_t part, const char *source, const char *bulk) {
    Output output, data;
    Status status = output_open(&output, source, false);
    if (status != STATUS_OK)
        return status;
    status = output_open(&data, bulk, false);
    if (status == STATUS_OK) {
        emit_c_part(&build->program->unit, part, output.file,
                    build->options->emit == EMIT_EXE ? bulk : NULL, data.file);
        status = output_close(&data, STATUS_OK);
    }
    return output_close(&output, status);
}

static Status start_compiler(Build *build, const Job *job, size_t number, Process *process) {
    char source[PATH_MAX], bulk[PATH_MAX];
    if (!scratch_path(source, "part%zu.c", number) || !scratch_path(bulk, "part%zu.bin", number))
        return STATUS_TROUBLE;
    Status status = write_source(build, job->part, source, bulk);
    if (status != STATUS_OK)
        return status;
    return toolchain_compile(&build->toolchain, source, build->program->effort,
                             build->options->emit == EMIT_ASM, job->product, process);
}

static Status start_next_job(Build *build, Job *job, Process *process) {
    static const char *const extensions[] = {
        [EMIT_EXE] = "o", [EMIT_LLVM] = "ll", [EMIT_ASM] = "s", [EMIT_OBJ] = "o"};
    Emit emit = build->options->emit;
    size_t number = build->products.count;
    char path[PATH_MAX];
    if (!scratch_path(path, "part%zu.%s", number, extensions[emit]))
        return STATUS_TROUBLE;
    unlink(path); /* an earlier build's must not pass for this one's */
    *job = (Job){build, emit == EMIT_EXE ? number : UNIT_WHOLE,
                 arena_copy(build->toolchain.arena, path, strlen(path))};
    if (!job->product || !ARRAY_PUSH(build->products, job->product))
        return report_no_memory();
    return build->options->backend == BACKEND_LLVM ? start_llvm(job, process)
                                                   : start_compiler(build, job, number, process);
}

/* A tool that lacks address space fails to load, or aborts, without naming the cause. */
static Status note_memory_limit(Status verdict) {
    struct rlimit limit;
    if (verdict != STATUS_OK && getrlimit(RLIMIT_AS, &limit) == 0 &&
        limit.rlim_cur != RLIM_INFINITY)
        report_note("memory is limited to %s (ulimit -v), and compiling may need more",
                    figure_of_bytes(limit.rlim_cur).text);
    return verdict;
}

static Status job_verdict(const Job *job, const Process *process) {
    if (job->build->options->backend == BACKEND_C)
        return toolchain_verdict(&job->build->toolchain, process, job->product);
    int code = process->exit_code;
    if (code == STATUS_OK || code == STATUS_TROUBLE || code == STATUS_LIMIT)
        return (Status)code; /* it has said why */
    return process_report(process, "LLVM");
}

static Status translate_parts(Build *build) {
    Process processes[SCRATCH_MAX_CHILDREN] = {0};
    Job jobs[SCRATCH_MAX_CHILDREN];
    size_t cores = process_cores();
    size_t parts = build->options->emit == EMIT_EXE ? build->program->parts : 1;
    Status status = STATUS_OK;
    for (size_t finished = 0; status == STATUS_OK && finished < parts;) {
        for (size_t i = 0; status == STATUS_OK && i < cores; i++)
            if (!processes[i].pid && build->products.count < parts)
                status = start_next_job(build, &jobs[i], &processes[i]);
        Process *ended = status == STATUS_OK ? process_poll(processes, cores) : NULL;
        if (ended) {
            status = note_memory_limit(job_verdict(&jobs[ended - processes], ended));
            finished++;
        } else if (progress_due()) {
            progress_show("compiling %" PRIu64 " nodes: %zu of %zu parts done",
                          build->program->nodes, finished, parts);
        }
    }
    for (size_t i = 0; i < cores; i++)
        process_kill(&processes[i]);
    return status;
}

static Status link_parts(Build *build, const char *path) {
    char program[PATH_MAX];
    if (!scratch_path(program, "program"))
        return STATUS_TROUBLE;
    unlink(program);
    Process linker = {0};
    Status status = toolchain_link(&build->toolchain, &build->products, program, &linker);
    if (status != STATUS_OK)
        return status;
    while (!process_poll(&linker, 1))
        if (progress_due())
            progress_show("linking");
    status = note_memory_limit(toolchain_verdict(&build->toolchain, &linker, program));
    return status == STATUS_OK ? output_copy(path, program, true) : status;
}

static Status build_with_tools(Build *build, const char *path) {
    const BuildOptions *options = build->options;
    Status status = toolchain_open(&build->toolchain, options->compiler, options->verbose);
    if (status == STATUS_OK)
        status = translate_parts(build);
    if (status == STATUS_OK)
        status = options->emit == EMIT_EXE ? link_parts(build, path)
                                           : output_copy(path, build->products.items[0], false);
    progress_hide();
    ARRAY_FREE(build->products);
    toolchain_close(&build->toolchain);
    return status;
}

static Status write_c(const Unit *unit, const char *path) {
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    emit_c_whole(unit, output.file);
    return output_close(&output, STATUS_OK);
}

static Status write_tables(const Terms *terms, const char *path) {
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    for (size_t i = 0; i < terms->count; i++) {
        if (i)
            fputc('\n', output.file);
        table_write(&terms->tables[i], output.file);
    }
    return output_close(&output, STATUS_OK);
}

Status build(const Terms *terms, const BuildOptions *options, const char *path) {
    if (options->emit == EMIT_TABLE)
        return write_tables(terms, path);
    if (progress_due())
        progress_show("lowering");
    ProgramUnit *program = program_lower(terms, &options->lowering, options->emit == EMIT_EXE);
    if (!program)
        return report_no_memory();
    if (options->verbose)
        fprintf(stderr, "lamc: %" PRIu64 " nodes in %zu part%s; %" PRIu64 " stay as tables\n",
                program->nodes, program->parts, program->parts == 1 ? "" : "s",
                program->table_nodes);
    Status status = options->emit == EMIT_C
                        ? write_c(&program->unit, path)
                        : build_with_tools(&(Build){.program = program, .options = options}, path);
    program_unit_free(program);
    return status;
}
