/* Pages. */
#ifndef LAMC_REFERENCE_TRACE_TABLE_PAGES_H
#define LAMC_REFERENCE_TRACE_TABLE_PAGES_H

#include "reference/trace/format.h"

size_t sheet_columns(const Sheet *sheet);
const char *sheet_title(const Sheet *sheet, size_t column);

/* Adds the row to the page. Gives whether the page is full, by this many rows or by its bytes. */
bool sheet_hold(Sheet *sheet, size_t page_rows);

/* Widens the columns to fit the titles and the page. Gives whether any but the last grew. */
bool sheet_widen(Sheet *sheet);

#endif
