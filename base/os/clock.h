/* A clock for measuring intervals. */
#ifndef LAMC_BASE_OS_CLOCK_H
#define LAMC_BASE_OS_CLOCK_H

/* Seconds since some fixed moment. Setting the date does not affect them. */
double clock_seconds(void);

#endif
