/* Makes fresh variables, and writes their names. */
#include "reference/terms/variables.h"

#include <inttypes.h>
#include <stdio.h>

/* In UTF-8 the subscript digits differ in their last byte only. */
static const char SUBSCRIPT_ZERO[] = "₀";
enum { SUBSCRIPT_BYTES = sizeof SUBSCRIPT_ZERO - 1 };

static bool ends_in_subscript(const char *name) {
    size_t length = strlen(name);
    return length >= SUBSCRIPT_BYTES &&
           memcmp(name + length - SUBSCRIPT_BYTES, SUBSCRIPT_ZERO, SUBSCRIPT_BYTES - 1) == 0;
}

/* If x₁ is itself a source name, a copy of x cannot be written as x₁. In that case every copy gets
 * primes before its subscript, one more than any source name has in a row: x'₁. */
static size_t primes_needed(const CodeTable *table) {
    bool subscripts = false;
    size_t longest = 0;
    for (uint32_t name = 0; name < table->name_count; name++) {
        subscripts |= ends_in_subscript(table->names[name]);
        size_t row = 0;
        for (const char *letter = table->names[name]; *letter; letter++) {
            row = *letter == '\'' ? row + 1 : 0;
            longest = row > longest ? row : longest;
        }
    }
    return subscripts ? longest + 1 : 0;
}

bool variables_open(Variables *variables, const CodeTable *table, Budget *budget) {
    *variables = (Variables){budget, .names = table->names, .primes = primes_needed(table)};
    if (!BUDGET_EXTEND(budget, variables->infos, (size_t)table->name_count))
        return false;
    for (uint32_t name = 0; name < table->name_count; name++)
        variable_info(variables, name)->name = name;
    for (Position position = 0; position < table->size; position++)
        if (code_kind(table, position) == CODE_CONSTANT)
            variable_info(variables, code_link(table, position))->uses = 1;
    return true;
}

void variables_close(Variables *variables) {
    BUDGET_FREE(variables->budget, variables->infos);
}

bool variables_fresh(Variables *variables, Variable *variable) {
    uint32_t name = variable_info(variables, *variable)->name;
    uint32_t subscript = variable_info(variables, name)->uses++;
    if (subscript == 0) {
        *variable = name;
        return true;
    }
    if (variables->infos.count == UINT32_MAX)
        return budget_fail(variables->budget, SHORTAGE_CAP);
    if (!BUDGET_PUSH(variables->budget, variables->infos,
                     (VariableInfo){.name = name, .subscript = subscript}))
        return false;
    *variable = (Variable)variables->infos.count - 1;
    return true;
}

void variables_write(const Variables *variables, Variable variable, TextBuffer *text) {
    const VariableInfo *info = variable_info(variables, variable);
    const char *name = variables->names[info->name];
    text_append(variables->budget, text, name, strlen(name));
    if (info->subscript == 0)
        return;
    for (size_t prime = 0; prime < variables->primes; prime++)
        text_append(variables->budget, text, "'", 1);
    char digits[sizeof "4294967295"];
    snprintf(digits, sizeof digits, "%" PRIu32, info->subscript);
    for (const char *digit = digits; *digit; digit++) {
        char last = (char)(SUBSCRIPT_ZERO[SUBSCRIPT_BYTES - 1] + (*digit - '0'));
        text_append(variables->budget, text, SUBSCRIPT_ZERO, SUBSCRIPT_BYTES - 1);
        text_append(variables->budget, text, &last, 1);
    }
}
