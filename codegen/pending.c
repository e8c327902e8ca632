/* Stand-ins for the machine and the code generator. Delete this file when they are there. */
#include "codegen/emit_c.h"
#include "codegen/llvm.h"
#include "codegen/tiered.h"
#include "frontend/report.h"
#include "runtime/driver.h"

Engine *tiered_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                    const EngineOptions *options) {
    return machine_open_table(table, arguments, argument_count, options);
}

Status llvm_write(const Unit *unit, size_t part, LlvmOutput kind, const char *path) {
    (void)unit, (void)part, (void)kind, (void)path;
    return STATUS_TROUBLE;
}
