/* The rate-monotonic manager. */
#pragma once
#include <rtems/rtems/types.h>

struct rtems_printer;

#define RTEMS_PERIOD_STATUS 0

typedef enum {
  RATE_MONOTONIC_INACTIVE,
  RATE_MONOTONIC_ACTIVE,
  RATE_MONOTONIC_EXPIRED
} rtems_rate_monotonic_period_states;

typedef struct {
  rtems_id owner;
  rtems_rate_monotonic_period_states state;
  struct timespec since_last_period, executed_since_last_period;
  uint32_t postponed_jobs_count;
} rtems_rate_monotonic_period_status;

typedef struct {
  uint32_t count, missed_count;
  struct timespec min_cpu_time, max_cpu_time, total_cpu_time;
  struct timespec min_wall_time, max_wall_time, total_wall_time;
} rtems_rate_monotonic_period_statistics;

rtems_status_code rtems_rate_monotonic_create(rtems_name, rtems_id *);
rtems_status_code rtems_rate_monotonic_ident(rtems_name, rtems_id *);
rtems_status_code rtems_rate_monotonic_cancel(rtems_id);
rtems_status_code rtems_rate_monotonic_delete(rtems_id);
rtems_status_code rtems_rate_monotonic_period(rtems_id, rtems_interval length);
rtems_status_code rtems_rate_monotonic_get_status(rtems_id, rtems_rate_monotonic_period_status *);
rtems_status_code rtems_rate_monotonic_get_statistics(rtems_id, rtems_rate_monotonic_period_statistics *);
rtems_status_code rtems_rate_monotonic_reset_statistics(rtems_id);
void rtems_rate_monotonic_reset_all_statistics(void);
void rtems_rate_monotonic_report_statistics(void);
void rtems_rate_monotonic_report_statistics_with_plugin(const struct rtems_printer *);
