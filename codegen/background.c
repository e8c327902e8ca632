/* Forks the compiler, and links what it made with ORC. */
#include "codegen/background.h"

#include "codegen/llvm.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

struct Background {
    pid_t compiler; /* 0 once it has ended */
    int object;     /* a file in memory */
    const LlvmModule *module;
    bool prepared;
    Jit *jit;
};

static _Noreturn void compile_in_child(const CodeTable *table, int object, pid_t parent) {
    int nowhere = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (stream != object)
            dup2(nowhere, stream);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(STATUS_TROUBLE);
    const LlvmModule *module = llvm_load(true);
    Terms terms = {.tables = table, .count = 1};
    Unit *unit = module ? lower(&terms, &(LowerOptions){.level = 2, .counts = true}) : NULL;
    FILE *out = unit ? fdopen(object, "w") : NULL;
    bool made = out && module->write(unit, UNIT_WHOLE, LLVM_OUTPUT_HOSTED, out) == STATUS_OK &&
                !ferror(out) && fflush(out) == 0;
    _exit(made ? STATUS_OK : STATUS_TROUBLE);
}

Background *background_start(const CodeTable *table) {
    Background *background = calloc(1, sizeof *background);
    if (!background)
        return NULL;
    pid_t parent = getpid();
    background->object = memfd_create("lamc", MFD_CLOEXEC);
    pid_t child = background->object < 0 ? -1 : fork();
    if (child == 0)
        compile_in_child(table, background->object, parent);
    if (child < 0) {
        background_close(background);
        return NULL;
    }
    background->compiler = child;
    return background;
}

void background_prepare(Background *background) {
    if (!background->prepared)
        background->module = llvm_load(true);
    background->prepared = true;
}

static const Program *link_object(Background *background) {
    struct stat file;
    background_prepare(background);
    if (!background->module || fstat(background->object, &file) != 0)
        return NULL;
    size_t size = (size_t)file.st_size;
    void *object = mmap(NULL, size, PROT_READ, MAP_PRIVATE, background->object, 0);
    if (object == MAP_FAILED)
        return NULL;
    const Program *program = NULL;
    background->jit = background->module->jit_open(object, size, &program);
    munmap(object, size);
    return program;
}

bool background_finish(Background *background, bool wait, const Program **program) {
    int status = 0;
    pid_t ended = waitpid(background->compiler, &status, wait ? 0 : WNOHANG);
    if (ended == 0)
        return false;
    if (ended > 0)
        background->compiler = 0;
    *program = ended > 0 && status == 0 ? link_object(background) : NULL;
    return true;
}

void background_close(Background *background) {
    if (background->compiler && kill(background->compiler, SIGKILL) == 0)
        waitpid(background->compiler, NULL, 0);
    if (background->object >= 0)
        close(background->object);
    if (background->jit)
        background->module->jit_close(background->jit);
    free(background);
}
