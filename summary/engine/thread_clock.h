/* Processor time. */
#ifndef LAMC_SUMMARY_ENGINE_THREAD_CLOCK_H
#define LAMC_SUMMARY_ENGINE_THREAD_CLOCK_H

/* The seconds of processor time that the calling thread has used. */
double thread_clock(void);

#endif
