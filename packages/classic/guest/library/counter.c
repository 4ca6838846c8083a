#include <rtems/counter.h>

#include "gates.h"

uint64_t rtems_counter_ticks_to_nanoseconds(rtems_counter_ticks ticks) {
  return (uint64_t)ticks * NANOSECONDS_A_SECOND / rtems_counter_frequency();
}

rtems_counter_ticks rtems_counter_nanoseconds_to_ticks(uint32_t nanoseconds) {
  return (uint64_t)nanoseconds * rtems_counter_frequency() / NANOSECONDS_A_SECOND;
}

int64_t rtems_counter_ticks_to_sbintime(rtems_counter_ticks ticks) {
  return ((uint64_t)ticks << 32) / rtems_counter_frequency();
}

rtems_counter_ticks rtems_counter_sbintime_to_ticks(int64_t time) {
  return (uint64_t)time * rtems_counter_frequency() >> 32;
}

/* Counting down step by step is right even for a wait as long as the counter's whole range. */
static void wait_from(rtems_counter_ticks last, rtems_counter_ticks ticks) {
  for (;;) {
    rtems_counter_ticks now = rtems_counter_read(), passed = rtems_counter_difference(now, last);
    if (passed >= ticks) return;
    ticks -= passed;
    last = now;
  }
}

void rtems_counter_delay_ticks(rtems_counter_ticks ticks) { wait_from(rtems_counter_read(), ticks); }

/* The conversion takes time that counts, and it rounds down. */
void rtems_counter_delay_nanoseconds(uint32_t nanoseconds) {
  rtems_counter_ticks start = rtems_counter_read();
  wait_from(start, rtems_counter_nanoseconds_to_ticks(nanoseconds) + 1);
}
