/* Clocks for measuring intervals. */
#ifndef LAMC_BASE_OS_CLOCK_H
#define LAMC_BASE_OS_CLOCK_H

/* Seconds since some fixed moment. Setting the date does not affect them. */
double clock_seconds(void);

/* The seconds of processor time that the calling thread has used. */
double clock_processor_seconds(void);

#endif
