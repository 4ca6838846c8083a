/* The executive's two times, uptime and boot time, in each of the forms that C asks for. */
#include <errno.h>
#include <unistd.h>

#include "gates.h"

uint64_t rtems_clock_get_uptime_nanoseconds(void) {
  uint64_t uptime;
  _Clock_Read(&uptime, NULL);
  return uptime;
}

static uint64_t boot_time(void) {
  uint64_t boot;
  _Clock_Read(NULL, &boot);
  return boot;
}

static uint64_t time_of_day(void) {
  uint64_t uptime, boot;
  _Clock_Read(&uptime, &boot);
  return boot + uptime;
}

static void to_timespec(uint64_t nanoseconds, struct timespec *time) {
  time->tv_sec = nanoseconds / NANOSECONDS_A_SECOND;
  time->tv_nsec = (uint32_t)nanoseconds - (uint32_t)time->tv_sec * NANOSECONDS_A_SECOND;
}

static void to_timeval(uint64_t nanoseconds, struct timeval *time) {
  struct timespec exact;
  to_timespec(nanoseconds, &exact);
  time->tv_sec = exact.tv_sec;
  time->tv_usec = exact.tv_nsec / 1000;
}

void rtems_clock_get_monotonic(struct timespec *time) { to_timespec(rtems_clock_get_uptime_nanoseconds(), time); }
void rtems_clock_get_uptime_timeval(struct timeval *time) { to_timeval(rtems_clock_get_uptime_nanoseconds(), time); }
void rtems_clock_get_monotonic_timeval(struct timeval *time) { rtems_clock_get_uptime_timeval(time); }
void rtems_clock_get_realtime(struct timespec *time) { to_timespec(time_of_day(), time); }
void rtems_clock_get_realtime_timeval(struct timeval *time) { to_timeval(time_of_day(), time); }
void rtems_clock_get_boot_time(struct timespec *time) { to_timespec(boot_time(), time); }
void rtems_clock_get_boot_time_timeval(struct timeval *time) { to_timeval(boot_time(), time); }
time_t rtems_clock_get_uptime_seconds(void) { return rtems_clock_get_uptime_nanoseconds() / NANOSECONDS_A_SECOND; }

rtems_status_code rtems_clock_get_uptime(struct timespec *time) {
  if (!time) return RTEMS_INVALID_ADDRESS;
  rtems_clock_get_monotonic(time);
  return RTEMS_SUCCESSFUL;
}

rtems_status_code rtems_clock_get_tod_timeval(struct timeval *time) {
  if (!time) return RTEMS_INVALID_ADDRESS;
  if (!_Clock_Read(NULL, NULL)) return RTEMS_NOT_DEFINED;
  rtems_clock_get_realtime_timeval(time);
  return RTEMS_SUCCESSFUL;
}

rtems_interval rtems_clock_tick_later(rtems_interval ticks) { return rtems_clock_get_ticks_since_boot() + ticks; }

/* One tick more, because the current one is partly over. */
rtems_interval rtems_clock_tick_later_usec(rtems_interval microseconds) {
  uint32_t tick = rtems_configuration_get_microseconds_per_tick();
  return rtems_clock_tick_later(microseconds / tick + (microseconds % tick != 0) + 1);
}

bool rtems_clock_tick_before(rtems_interval deadline) {
  return (int32_t)(deadline - rtems_clock_get_ticks_since_boot()) > 0;
}

static int invalid(void) {
  errno = EINVAL;
  return -1;
}

time_t time(time_t *copy) {
  time_t seconds = time_of_day() / NANOSECONDS_A_SECOND;
  if (copy) *copy = seconds;
  return seconds;
}

clock_t clock(void) { return rtems_clock_get_uptime_nanoseconds() / (NANOSECONDS_A_SECOND / CLOCKS_PER_SEC); }

int gettimeofday(struct timeval *restrict time, void *restrict zone RTEMS_UNUSED) {
  if (time) rtems_clock_get_realtime_timeval(time);
  return 0;
}

int clock_gettime(clockid_t clock, struct timespec *time) {
  if (!time || (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC)) return invalid();
  (clock == CLOCK_REALTIME ? rtems_clock_get_realtime : rtems_clock_get_monotonic)(time);
  return 0;
}

/* Until the first tick at or after the deadline. The first wait can fall short, since it starts within a tick. */
static int sleep_for(uint64_t nanoseconds) {
  uint64_t now = rtems_clock_get_uptime_nanoseconds(), deadline = now + nanoseconds;
  uint32_t tick = rtems_configuration_get_nanoseconds_per_tick();
  do {
    uint64_t ticks = (deadline - now + tick - 1) / tick;
    rtems_task_wake_after(ticks < UINT32_MAX ? ticks : UINT32_MAX);
  } while ((now = rtems_clock_get_uptime_nanoseconds()) < deadline);
  return 0;
}

unsigned sleep(unsigned seconds) { return sleep_for((uint64_t)seconds * NANOSECONDS_A_SECOND); }
int usleep(useconds_t microseconds) { return sleep_for((uint64_t)microseconds * 1000); }

int nanosleep(const struct timespec *duration, struct timespec *remaining) {
  if (!duration || duration->tv_sec < 0 || (unsigned long)duration->tv_nsec >= NANOSECONDS_A_SECOND) return invalid();
  /* 136 years stand for any longer time, whose nanoseconds might not fit. */
  uint64_t seconds = duration->tv_sec < UINT32_MAX ? duration->tv_sec : UINT32_MAX;
  sleep_for(seconds * NANOSECONDS_A_SECOND + duration->tv_nsec);
  if (remaining) to_timespec(0, remaining);
  return 0;
}
