/* The exit codes of lamc and of the programs that it makes. */
#ifndef LAMC_BASE_STATUS_H
#define LAMC_BASE_STATUS_H

typedef enum {
    STATUS_OK = 0,
    STATUS_NO = 1,      /* the answer to the question asked is "no" */
    STATUS_TROUBLE = 2, /* usage, bad input, a failed tool or a failed write */
    STATUS_LIMIT = 3    /* steps, time or memory ran out */
} Status;

#endif
