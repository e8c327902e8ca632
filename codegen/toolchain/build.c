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
#include "codegen/toolchain/backend.h"
#include "codegen/toolchain/toolchain.h"
#include "frontend/table.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const Terms *terms;
    const BuildOptions *options;
    ProgramUnit *program;
    Backend backend; /* that writes the code; the C compiler or LLVM takes the rest */
    Toolchain toolchain;
    CommandWords products; /* the file that each part becomes, in the order of the parts */
} Build;

/* The translation of one part by a child process. */
typedef struct {
    const Build *build;
    size_t part;
    const char *product;
    bool is_runtime; /* in place of a part, the runtime is compiled from its source */
} PartJob;

static bool uses_llvm(const PartJob *job) {
    return job->build->options->backend == BACKEND_LLVM && !job->is_runtime;
}

/* The installed archives are for lamc's own processor and C library. */
static bool builds_runtime(const Build *build) {
    return build->options->emit == EMIT_EXE && build->toolchain.target != TARGET_SAME;
}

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

/* Assembly could be used after the bulk file has been removed, so it holds all of its data. The
 * directives that include that file are those of ELF. */
static Status write_source(const PartJob *job, const char *source, const char *bulk) {
    const Build *build = job->build;
    Output output, data;
    Status status = output_open(&output, source, false);
    if (status != STATUS_OK)
        return status;
    status = output_open(&data, bulk, false);
    if (status != STATUS_OK)
        return output_close(&output, status);
    bool in_bulk = build->toolchain.objects == OBJECTS_ELF &&
                   (build->options->emit == EMIT_EXE || build->backend == BACKEND_NATIVE);
    if (job->is_runtime)
        emit_c_runtime(&build->program->unit, output.file);
    else
        emit_c_part(&build->program->unit, job->part,
                    in_bulk ? &(BulkFile){bulk, data.file, 0} : NULL, output.file);
    return output_close(&output, output_close(&data, STATUS_OK));
}

static Status start_compiler(Build *build, const PartJob *job, size_t number, Subprocess *process) {
    char source[FILENAME_MAX], bulk[FILENAME_MAX];
    if (!scratch_path(source, "part%zu.c", number) || !scratch_path(bulk, "part%zu.bin", number))
        return STATUS_TROUBLE;
    Status status = write_source(job, source, bulk);
    if (status != STATUS_OK)
        return status;
    return toolchain_compile(&build->toolchain, source,
                             job->is_runtime ? 2 : build->program->effort,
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
    *job = (PartJob){build, emit == EMIT_EXE ? number - builds_runtime(build) : UNIT_WHOLE,
                     arena_copy(build->toolchain.arena, path, strlen(path)),
                     .is_runtime = builds_runtime(build) && number == 0};
    if (!job->product || !ARRAY_PUSH(build->products, job->product))
        return report_no_memory();
    return uses_llvm(job) ? start_llvm(job, process) : start_compiler(build, job, number, process);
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
    if (!uses_llvm(job))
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
    size_t parts =
        build->options->emit == EMIT_EXE ? build->program->parts + builds_runtime(build) : 1;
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
                          backend_count_nodes(build->terms), finished, parts);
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
    const char *archive =
        build->options->small_runtime ? "liblamc-runtime-small.a" : "liblamc-runtime.a";
    Status status = toolchain_link(&build->toolchain, &build->products,
                                   builds_runtime(build) ? NULL : archive, program, &linker);
    if (status != STATUS_OK)
        return status;
    while (!subprocess_poll(&linker, 1))
        if (progress_due())
            progress_show("linking");
    status = note_memory_limit(toolchain_report(&build->toolchain, &linker, program));
    return status == STATUS_OK ? output_copy(path, program, true) : status;
}

static Status write_with_tools(Build *build, const char *path) {
    Status status = translate_parts(build);
    if (status == STATUS_OK)
        status = build->options->emit == EMIT_EXE
                     ? link_parts(build, path)
                     : output_copy(path, build->products.items[0], false);
    progress_hide();
    return status;
}

/* Writes an output that needs no other tool: C, the lowered form, or the code tables. */
static Status write_text(const Build *build, const char *path) {
    const Terms *terms = build->terms;
    Emit emit = build->options->emit;
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    if (emit == EMIT_C)
        emit_c_whole(&build->program->unit, terms->tables, terms->count, output.file);
    if (emit == EMIT_IR)
        emit_ir(&build->program->unit, output.file);
    for (size_t i = 0; emit == EMIT_TABLE && i < terms->count; i++) {
        if (i)
            fputc('\n', output.file);
        table_write(&terms->tables[i], output.file);
    }
    return output_close(&output, STATUS_OK);
}

static Status open_tools(Build *build) {
    const BuildOptions *options = build->options;
    Status status = toolchain_open(&build->toolchain, options->compiler, options->verbose);
    if (status == STATUS_OK && (options->emit == EMIT_EXE || options->backend == BACKEND_NATIVE))
        status = toolchain_find_target(&build->toolchain);
    if (status == STATUS_OK && options->backend != BACKEND_C &&
        build->toolchain.target == TARGET_OTHER_MACHINE)
        return report_failure(STATUS_TROUBLE,
                              "--backend %s writes code for this machine, and the C compiler '%s' "
                              "is for another; use --backend c",
                              backend_name(options->backend), build->toolchain.compiler.items[0]);
    return status;
}

static Status lower_for_backend(Build *build, bool native_allowed) {
    const BuildOptions *options = build->options;
    Status status = backend_choose(build->terms, options, native_allowed, &build->backend);
    if (status == STATUS_OK && progress_due())
        progress_show("lowering");
    if (status == STATUS_OK)
        build->program = program_lower(build->terms, options, build->backend);
    return status;
}

static Status lower_terms_of(Build *build) {
    const BuildOptions *options = build->options;
    Status status = lower_for_backend(build, NATIVE_CODE_RUNS && options->emit == EMIT_EXE &&
                                                 build->toolchain.target != TARGET_OTHER_MACHINE);
    /* lamc's own emitter gives up on a label with very many live variables. */
    if (status == STATUS_OK && !build->program && build->backend == BACKEND_NATIVE &&
        !options->backend_is_named)
        status = lower_for_backend(build, false);
    if (status != STATUS_OK || !build->program)
        return status != STATUS_OK ? status : report_no_memory();
    uint64_t nodes = backend_count_nodes(build->terms);
    size_t parts = build->program->parts;
    if (options->verbose)
        fprintf(stderr,
                "lamc: %" PRIu64 " nodes in %zu part%s; %" PRIu64 " stay as tables\nbackend: %s\n",
                nodes, parts, parts == 1 ? "" : "s", build->backend == BACKEND_NONE ? nodes : 0,
                backend_name(build->backend));
    return STATUS_OK;
}

const char *build_obstacle(const Terms *terms, const BuildOptions *options) {
    const char *absence = backend_absence(options->backend);
    return absence || backend_fits(options->backend, terms, options)
               ? absence
               : "its back end cannot compile these terms, as they are too large";
}

Status build(const Terms *terms, const BuildOptions *options, const char *path) {
    const char *absence = backend_absence(options->backend);
    if (absence)
        return report_failure(STATUS_TROUBLE, "--backend %s is missing: %s; use --backend c",
                              backend_name(options->backend), absence);
    Build job = {terms, options, .program = NULL};
    bool is_text =
        options->emit == EMIT_C || options->emit == EMIT_IR || options->emit == EMIT_TABLE;
    Status status = is_text ? STATUS_OK : open_tools(&job);
    if (status == STATUS_OK && options->emit != EMIT_TABLE)
        status = lower_terms_of(&job);
    if (status == STATUS_OK)
        status = is_text ? write_text(&job, path) : write_with_tools(&job, path);
    if (job.program)
        program_unit_free(job.program);
    ARRAY_FREE(job.products);
    toolchain_close(&job.toolchain);
    return status;
}
