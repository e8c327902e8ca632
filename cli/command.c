/* How the commands get their input. */
#include "cli/command.h"

#include "codegen/installation.h"

#include <string.h>

OptionGroup command_input_group(ReadOptions *options) {
    *options = (ReadOptions){.library = installation_libraries()};
    return (OptionGroup){"Input options", input_options, options};
}

Status command_read(FileOperand file, const ReadOptions *options, Terms *terms) {
    if (file.is_term)
        return read_text("-e", file.text, strlen(file.text), options, terms);
    return read_file(file.text, options, terms);
}
