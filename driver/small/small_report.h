/* The small runtime's own form of base/report.h. */
#ifndef LAMC_DRIVER_SMALL_SMALL_REPORT_H
#define LAMC_DRIVER_SMALL_SMALL_REPORT_H

#include "base/report.h"

/* What each message starts with. */
extern const char *small_program_name;

#endif
