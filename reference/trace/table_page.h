/* For the formats that are tables. Columns must be aligned, but a trace may be endless. So rows are
 * held back until they fill a page, which the format then measures, writes and empties. */
#ifndef LAMC_REFERENCE_TRACE_TABLE_PAGE_H
#define LAMC_REFERENCE_TRACE_TABLE_PAGE_H

#include "reference/trace/trace_writer.h"

size_t table_page_columns(const TraceRun *run);
const char *table_page_title(const TraceRun *run, size_t column);

/* Adds the current row to the page. Returns whether the page is full, in rows or in bytes. */
bool table_page_add_row(TraceRun *run, size_t most_rows);

/* Widens the columns to fit the titles and the page. Returns whether any but the last grew. */
bool table_page_widen(TraceRun *run);

#endif
