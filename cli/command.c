/* How the commands get their input. */
#include "cli/command.h"

#include "base/os/tool/installation.h"
#include "frontend/diagnostic.h"

#include <string.h>

OptionGroup command_input_group(ReadOptions *options) {
    *options = (ReadOptions){.library = installation_libraries()};
    return (OptionGroup){"Input options", input_options, options};
}

static Status read_operand(FileOperand file, const ReadOptions *options, Terms *terms) {
    if (file.is_term)
        return read_text("-e", file.text, strlen(file.text), options, terms);
    return read_file(file.text, options, terms);
}

Status command_read_program(FileOperand file, const ReadOptions *options, Terms *terms) {
    ReadOptions with_definitions = *options;
    with_definitions.definitions = true;
    return read_operand(file, &with_definitions, terms);
}

Status command_read(FileOperand file, const ReadOptions *options, Terms *terms) {
    Status status = read_operand(file, options, terms);
    if (status == STATUS_OK)
        diagnostic_unused_rest(terms->rest_size);
    return status;
}
