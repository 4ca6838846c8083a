/* The clock manager. */
#pragma once
#include <rtems/rtems/types.h>

rtems_status_code rtems_clock_set(const rtems_time_of_day *);
rtems_status_code rtems_clock_get_tod(rtems_time_of_day *);
rtems_status_code rtems_clock_get_tod_timeval(struct timeval *);
/* RTEMS's epoch is 1988. */
rtems_status_code rtems_clock_get_seconds_since_epoch(rtems_interval *);
rtems_interval rtems_clock_get_ticks_per_second(void);
rtems_interval rtems_clock_get_ticks_since_boot(void);
rtems_status_code rtems_clock_tick(void);

rtems_status_code rtems_clock_get_uptime(struct timespec *);
void rtems_clock_get_uptime_timeval(struct timeval *);
time_t rtems_clock_get_uptime_seconds(void);
uint64_t rtems_clock_get_uptime_nanoseconds(void);

void rtems_clock_get_monotonic(struct timespec *);
void rtems_clock_get_monotonic_timeval(struct timeval *);
void rtems_clock_get_realtime(struct timespec *);
void rtems_clock_get_realtime_timeval(struct timeval *);
void rtems_clock_get_boot_time(struct timespec *);
void rtems_clock_get_boot_time_timeval(struct timeval *);

/* Deadlines for polling loops. They stay right when the tick count wraps. */
rtems_interval rtems_clock_tick_later(rtems_interval ticks);
rtems_interval rtems_clock_tick_later_usec(rtems_interval microseconds);
bool rtems_clock_tick_before(rtems_interval deadline);
