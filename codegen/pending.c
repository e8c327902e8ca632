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

Unit *lower(const Terms *terms, const LowerOptions *options) {
    (void)terms, (void)options;
    report_failure(STATUS_TROUBLE, "there is no code generator yet");
    return NULL;
}

void unit_free(Unit *unit) {
    (void)unit;
}

UnitSummary unit_summary(const Unit *unit) {
    (void)unit;
    return (UnitSummary){0};
}

void emit_c_part(const Unit *unit, size_t part, FILE *out) {
    (void)unit, (void)part, (void)out;
}

void emit_c_whole(const Unit *unit, FILE *out) {
    (void)unit, (void)out;
}

Status llvm_write(const Unit *unit, size_t part, LlvmOutput kind, const char *path) {
    (void)unit, (void)part, (void)kind, (void)path;
    return STATUS_TROUBLE;
}
