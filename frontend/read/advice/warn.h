/* Warnings about text that can be read, but was probably meant otherwise. None changes a result.
 * The module in question must be in scope, except for the first and the last function. */
#ifndef LAMC_FRONTEND_READ_ADVICE_WARN_H
#define LAMC_FRONTEND_READ_ADVICE_WARN_H

#include "frontend/read/common/reader.h"

/* Whether a warning about a place should be given, and if so counts it. It should not if the module
 * is quiet, if there have been too many, or if a stream has given it already. */
bool warn_is_due(Reader *reader, uint32_t module, size_t offset);

/* Gives the warnings that the parser has noted, and those about recursive local lets. */
void warn_of_parse(Reader *reader, uint32_t module);

/* For a definition that uses its own name: warns if the name also has an outer meaning. */
void warn_of_recursive_definition(Reader *reader, const ReaderItem *definition);

/* Warns of suspicious constants and numerals in a resolved item. */
void warn_of_uses(Reader *reader, const ReaderItem *item);

/* Warns if the loaded input, which is to be applied to the input of --io, is only a string. */
void warn_of_string_program(Reader *reader);

#endif
