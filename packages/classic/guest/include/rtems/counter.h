/* The free-running CPU counter. */
#pragma once
#include <stdint.h>

typedef uint32_t rtems_counter_ticks, CPU_Counter_ticks;

uint32_t rtems_counter_frequency(void);
rtems_counter_ticks rtems_counter_read(void);

static __inline__ rtems_counter_ticks rtems_counter_difference(rtems_counter_ticks second,
                                                               rtems_counter_ticks first) {
  return second - first;
}

#define _CPU_Counter_frequency() rtems_counter_frequency()
#define _CPU_Counter_read() rtems_counter_read()
#define _CPU_Counter_difference(second, first) rtems_counter_difference(second, first)

uint64_t rtems_counter_ticks_to_nanoseconds(rtems_counter_ticks);
rtems_counter_ticks rtems_counter_nanoseconds_to_ticks(uint32_t nanoseconds);
/* Seconds, with 32 bits of fraction. */
int64_t rtems_counter_ticks_to_sbintime(rtems_counter_ticks);
rtems_counter_ticks rtems_counter_sbintime_to_ticks(int64_t);

/* Busy waits, of at least this long. */
void rtems_counter_delay_ticks(rtems_counter_ticks);
void rtems_counter_delay_nanoseconds(uint32_t nanoseconds);
