/* Clocks and sleeping. Until rtems_clock_set is called, the time of day counts from 1988. */
#pragma once
#include <sys/types.h>

struct timespec {
  time_t tv_sec;
  long tv_nsec;
};

#define CLOCK_REALTIME 1
#define CLOCK_MONOTONIC 4
#define CLOCKS_PER_SEC 1000000

time_t time(time_t *);
/* The uptime, since the program has the processor to itself. */
clock_t clock(void);
int clock_gettime(clockid_t, struct timespec *);
int nanosleep(const struct timespec *duration, struct timespec *remaining);
