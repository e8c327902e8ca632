/* Lowers the terms, translates the parts side by side, and links them. */
#include "codegen/build.h"

#include "base/figure.h"
#include "base/os/progress.h"
#include "base/os/system_memory.h"
#include "base/os/tool/installation.h"
#include "base/os/tool/output.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"
#include "codegen/emit/c/emit_c.h"
#include "codegen/emit/emit_ir.h"
#include "codegen/emit/llvm/module.h"
#include "codegen/program/program_unit.h"
#include "codegen/toolchain/toolchain.h"
#include "frontend/table.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const ProgramUnit *program;
    const BuildOptions *options;
    Toolchain toolchain;
    CommandWords products; /* the file that each part becomes, in the order of the parts */
} Build;

/* The translation of one part by a child process. */
typedef struct {
    const Build *build;
    size_t part;
    const char *product;
} PartJob;

static Status llvm_job(const void *context) {
    const PartJob *job = context;
    Emit emit = job->build->options->emit;
    LlvmOutput kind = emit == EMIT_LLVM  ? LLVM_OUTPUT_IR
                      : emit == EMIT_ASM ? LLVM_OUTPUT_ASSEMBLY
                                         : LLVM_OUTPUT_OBJECT;
    const ProgramUnit *program = job->build->program;
    const LlvmModule *module =
        installation_load("lamc-llvm.so", "lamc_llvm_module", "the LLVM back end");
    Output output;
    Status status = module ? output_open(&output, job->product, false) : STATUS_TROUBLE;
    if (status != STATUS_OK)
        return status;
    return output_close(
        &output, module->write(&program->unit, job->part, program->effort, kind, output.file));
}

static Status start_llvm(const PartJob *job, Subprocess *process) {
    if (job->build->options->verbose)
        fprintf(stderr, "lamc: LLVM writes %s\n", job->product);
    int error = subprocess_fork(process, llvm_job, job);
    return error ? report_failure(STATUS_TROUBLE, "cannot start LLVM: %s", strerror(error))
                 : STATUS_OK;
}

/* Large data may go in a separate bulk file, which the source refers to. That is done only for an
 * executable, since any other output could be used after the bulk file has been removed. */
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

static Status start_compiler(Build *build, const PartJob *job, size_t number, Subprocess *process) {
    char source[FILENAME_MAX], bulk[FILENAME_MAX];
    if (!scratch_path(source, "part%zu.c", number) || !scratch_path(bulk, "part%zu.bin", number))
        return STATUS_TROUBLE;
    Status status = write_source(build, job->part, source, bulk);
    if (status != STATUS_OK)
        return status;
    return toolchain_compile(&build->toolchain, source, build->program->effort,
                             build->options->emit == EMIT_ASM, job->product, process);
}

static Status start_next_job(Build *build, PartJob *job, Subprocess *process) {
    static const char *const extensions[] = {
        [EMIT_EXE] = "o", [EMIT_LLVM] = "ll", [EMIT_ASM] = "s", [EMIT_OBJ] = "o"};
    Emit emit = build->options->emit;
    size_t number = build->products.count;
    char path[FILENAME_MAX];
    if (!scratch_path(path, "part%zu.%s", number, extensions[emit]))
        return STATUS_TROUBLE;
    remove(path); /* a file left by an earlier build must not be taken for this one's product */
    *job = (PartJob){build, emit == EMIT_EXE ? number : UNIT_WHOLE,
                     arena_copy(build->toolchain.arena, path, strlen(path))};
    if (!job->product || !ARRAY_PUSH(build->products, job->product))
        return report_no_memory();
    return build->options->backend == BACKEND_LLVM ? start_llvm(job, process)
                                                   : start_compiler(build, job, number, process);
}

/* A tool that lacks address space fails to load, or aborts, without naming the cause. */
static Status note_memory_limit(Status status) {
    uint64_t limit = system_memory_address_limit();
    if (status != STATUS_OK && limit != UINT64_MAX)
        report_note("memory is limited to %s (ulimit -v), and compiling may need more",
                    figure_of_bytes(limit).text);
    return status;
}

static Status report_job(const PartJob *job, const Subprocess *process) {
    if (job->build->options->backend == BACKEND_C)
        return toolchain_report(&job->build->toolchain, process, job->product);
    int code = process->exit_code;
    if (code == STATUS_OK || code == STATUS_TROUBLE || code == STATUS_LIMIT)
        return (Status)code; /* the child has reported any failure itself */
    return subprocess_report(process, "LLVM");
}

static Status translate_parts(Build *build) {
    Subprocess processes[SCRATCH_MAX_CHILDREN] = {0};
    PartJob jobs[SCRATCH_MAX_CHILDREN];
    size_t cores = subprocess_cores();
    size_t parts = build->options->emit == EMIT_EXE ? build->program->parts : 1;
    Status status = STATUS_OK;
    for (size_t finished = 0; status == STATUS_OK && finished < parts;) {
        for (size_t i = 0; status == STATUS_OK && i < cores; i++)
            if (!processes[i].pid && build->products.count < parts)
                status = start_next_job(build, &jobs[i], &processes[i]);
        Subprocess *ended = status == STATUS_OK ? subprocess_poll(processes, cores) : NULL;
        if (ended) {
            status = note_memory_limit(report_job(&jobs[ended - processes], ended));
            finished++;
        } else if (progress_due()) {
            progress_show("compiling %" PRIu64 " nodes: %zu of %zu parts done",
                          build->program->nodes, finished, parts);
        }
    }
    for (size_t i = 0; i < cores; i++)
        subprocess_kill(&processes[i]);
    return status;
}

static Status link_parts(Build *build, const char *path) {
    char program[FILENAME_MAX];
    if (!scratch_path(program, "program"))
        return STATUS_TROUBLE;
    remove(program);
    Subprocess linker = {0};
    Status status = toolchain_link(&build->toolchain, &build->products, program, &linker);
    if (status != STATUS_OK)
        return status;
    while (!subprocess_poll(&linker, 1))
        if (progress_due())
            progress_show("linking");
    status = note_memory_limit(toolchain_report(&build->toolchain, &linker, program));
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

/* Writes an output that needs no other tool: C or the lowered form of a unit, or the code tables.
 */
static Status write_text(const Terms *terms, const Unit *unit, Emit emit, const char *path) {
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    if (emit != EMIT_TABLE)
        (emit == EMIT_C ? emit_c_whole : emit_ir)(unit, output.file);
    for (size_t i = 0; emit == EMIT_TABLE && i < terms->count; i++) {
        if (i)
            fputc('\n', output.file);
        table_write(&terms->tables[i], output.file);
    }
    return output_close(&output, STATUS_OK);
}

Status build(const Terms *terms, const BuildOptions *options, const char *path) {
    if (options->emit == EMIT_TABLE)
        return write_text(terms, NULL, EMIT_TABLE, path);
    if (progress_due())
        progress_show("lowering");
    ProgramUnit *program = program_lower(terms, &options->lowering, options->emit == EMIT_EXE);
    if (!program)
        return report_no_memory();
    if (options->verbose)
        fprintf(stderr, "lamc: %" PRIu64 " nodes in %zu part%s; %" PRIu64 " stay as tables\n",
                program->nodes, program->parts, program->parts == 1 ? "" : "s",
                program->table_nodes);
    Status status = options->emit == EMIT_C || options->emit == EMIT_IR
                        ? write_text(terms, &program->unit, options->emit, path)
                        : build_with_tools(&(Build){.program = program, .options = options}, path);
    program_unit_free(program);
    return status;
}
