/* Pages. */
#ifndef LAMC_REFERENCE_TRACE_TABLE_PAGE_H
#define LAMC_REFERENCE_TRACE_TABLE_PAGE_H

#include "reference/trace/trace_writer.h"

size_t table_page_columns(const TraceRun *run);
const char *table_page_title(const TraceRun *run, size_t column);

/* Adds the row to the page. Gives whether the page is full, by this many rows or by its bytes. */
bool table_page_add_row(TraceRun *run, size_t most_rows);

/* Widens the columns to fit the titles and the page. Gives whether any but the last grew. */
bool table_page_widen(TraceRun *run);

#endif
