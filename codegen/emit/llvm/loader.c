/* Loads the LLVM module. */
#include "codegen/emit/llvm/module.h"

#include "base/os/tool/installation.h"
#include "base/os/tool/output.h"
#include "base/report.h"

#include <dlfcn.h>

static const LlvmModule *llvm_load(void) {
    char path[PATH_MAX];
    if (!installation_file("lamc-llvm.so", path))
        return NULL;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const LlvmModule *module = handle ? dlsym(handle, "lamc_llvm_module") : NULL;
    if (!module)
        report_failure(STATUS_TROUBLE, "cannot load the LLVM back end: %s", dlerror());
    return module;
}

Status llvm_write(const ProgramUnit *program, size_t part, LlvmOutput kind, const char *path) {
    const LlvmModule *module = llvm_load();
    if (!module)
        return STATUS_TROUBLE;
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    return output_close(&output, module->write(program, part, kind, output.file));
}
