/* Loads the LLVM module. */
#include "codegen/llvm/module.h"

#include "codegen/installation.h"
#include "codegen/output.h"
#include "frontend/report.h"

#include <dlfcn.h>

const LlvmModule *llvm_load(bool quiet) {
    char path[PATH_MAX];
    if (!installation_file("lamc-llvm.so", quiet, path))
        return NULL;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const LlvmModule *module = handle ? dlsym(handle, "lamc_llvm_module") : NULL;
    if (!module && !quiet)
        report_failure(STATUS_TROUBLE, "cannot load the LLVM back end: %s", dlerror());
    return module;
}

Status llvm_write(const Unit *unit, size_t part, LlvmOutput kind, const char *path) {
    const LlvmModule *module = llvm_load(false);
    if (!module)
        return STATUS_TROUBLE;
    Output output;
    Status status = output_open(&output, path, false);
    if (status != STATUS_OK)
        return status;
    return output_close(&output, module->write(unit, part, kind, output.file));
}
