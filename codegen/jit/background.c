/* Forks the compilers, and links what they made with ORC. */
#include "codegen/jit/background.h"

#include "codegen/llvm/module.h"
#include "codegen/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

struct Background {
    pid_t compiler; /* 0 once it has ended */
    int objects;    /* a file in memory, of records that are a size and an object */
    const LlvmModule *module;
    Jit *jit;
};

/* As fork, but the child does not outlive its parent. */
static pid_t fork_follower(void) {
    pid_t parent = getpid(), child = fork();
    if (child == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent))
        _exit(STATUS_TROUBLE);
    return child;
}

/* One write, so that the objects of several workers do not mix. */
static bool append_part(const LlvmModule *module, const Unit *unit, size_t part, int objects) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&bytes, &size);
    if (!out)
        return false;
    bool made = module->write(unit, part, LLVM_OUTPUT_HOSTED, out) == STATUS_OK && !ferror(out);
    made &= fclose(out) == 0;
    const struct iovec record[] = {{&size, sizeof size}, {bytes, size}};
    made = made && writev(objects, record, 2) == (ssize_t)(sizeof size + size);
    free(bytes);
    return made;
}

/* The workers fork once LLVM is loaded. Each takes every nth part. */
static bool compile_parts(const LlvmModule *module, const Unit *unit, int objects) {
    size_t parts = unit_summary(unit).parts, cores = process_cores();
    size_t workers = parts < cores ? parts : cores, worker = 0;
    for (pid_t next = 0; worker + 1 < workers && (next = fork_follower()) <= 0; worker++)
        if (next < 0)
            return false;
    bool made = true;
    for (size_t part = worker; made && part < parts; part += workers)
        made = append_part(module, unit, part, objects);
    int status = 0;
    return made && (worker + 1 == workers || (wait(&status) > 0 && status == 0));
}

static _Noreturn void compile_in_child(const CodeTable *table, int objects) {
    int nowhere = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (stream != objects)
            dup2(nowhere, stream);
    const LlvmModule *module = llvm_load(true);
    Terms terms = {.tables = table, .count = 1};
    Unit *unit = module ? lower(&terms, &(LowerOptions){.level = 2, .counts = true}) : NULL;
    bool made =
        unit && fcntl(objects, F_SETFL, O_APPEND) == 0 && compile_parts(module, unit, objects);
    _exit(made ? STATUS_OK : STATUS_TROUBLE);
}

Background *background_start(const CodeTable *table) {
    Background *background = calloc(1, sizeof *background);
    if (!background)
        return NULL;
    background->objects = memfd_create("lamc", MFD_CLOEXEC);
    pid_t child = background->objects < 0 ? -1 : fork_follower();
    if (child == 0)
        compile_in_child(table, background->objects);
    if (child < 0) {
        background_close(background);
        return NULL;
    }
    background->compiler = child;
    return background;
}

static void open_jit(Background *background) {
    if (!background->module && (background->module = llvm_load(true)))
        background->jit = background->module->jit_open();
}

static bool add_objects(const Background *background, const char *records, size_t total) {
    for (size_t at = 0, size = 0; at < total; at += sizeof size + size) {
        memcpy(&size, records + at, sizeof size);
        if (!background->module->jit_add(background->jit, records + at + sizeof size, size))
            return false;
    }
    return true;
}

static const Program *link_objects(Background *background) {
    struct stat file;
    open_jit(background);
    if (!background->jit || fstat(background->objects, &file) != 0)
        return NULL;
    size_t size = (size_t)file.st_size;
    void *records = mmap(NULL, size, PROT_READ, MAP_PRIVATE, background->objects, 0);
    if (records == MAP_FAILED)
        return NULL;
    bool added = add_objects(background, records, size);
    munmap(records, size);
    return added ? background->module->jit_program(background->jit) : NULL;
}

bool background_finish(Background *background, bool wait, const Program **program) {
    if (wait)
        open_jit(background); /* while the compiler loads LLVM too */
    int status = 0;
    pid_t ended = waitpid(background->compiler, &status, wait ? 0 : WNOHANG);
    if (ended == 0)
        return false;
    if (ended > 0)
        background->compiler = 0;
    *program = ended > 0 && status == 0 ? link_objects(background) : NULL;
    return true;
}

void background_close(Background *background) {
    if (background->compiler && kill(background->compiler, SIGKILL) == 0)
        waitpid(background->compiler, NULL, 0);
    if (background->objects >= 0)
        close(background->objects);
    if (background->jit)
        background->module->jit_close(background->jit);
    free(background);
}
