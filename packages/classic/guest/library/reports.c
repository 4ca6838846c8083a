/* Tables of processor time, by task and by period. */
#include <inttypes.h>
#include <rtems/cpuuse.h>

#include "gates.h"

#define MICROSECONDS_A_SECOND 1000000

static const rtems_printer kernel_printer = {NULL, rtems_printk_printer};

static uint64_t uptime_at_reset;

static void print_seconds(const rtems_printer *printer, uint64_t nanoseconds) {
  uint64_t microseconds = nanoseconds / 1000;
  rtems_printf(printer, " %5" PRIu64 ".%06" PRIu64, microseconds / MICROSECONDS_A_SECOND,
               microseconds % MICROSECONDS_A_SECOND);
}

/* The id, and the name of the task. */
static void print_object(const rtems_printer *printer, rtems_id id, rtems_id task) {
  char name[sizeof(rtems_name) + 1] = "";
  rtems_object_get_name(task, sizeof name, name);
  rtems_printf(printer, "0x%08" PRIx32 " %-5s", id, name);
}

static uint64_t cpu_time_of(rtems_tcb *thread) {
  uint64_t nanoseconds = 0;
  _Thread_Get_CPU_time(thread->Object.id, &nanoseconds);
  return nanoseconds;
}

static bool reset_thread(rtems_tcb *thread, void *unused RTEMS_UNUSED) {
  data_of(thread)->cpu_time_at_reset = cpu_time_of(thread);
  return false;
}

void rtems_cpu_usage_reset(void) {
  uptime_at_reset = rtems_clock_get_uptime_nanoseconds();
  rtems_task_iterate(reset_thread, NULL);
}

static bool report_thread(rtems_tcb *thread, void *printer) {
  uint64_t used = cpu_time_of(thread) - data_of(thread)->cpu_time_at_reset;
  uint64_t elapsed = (rtems_clock_get_uptime_nanoseconds() - uptime_at_reset) / 1000;
  uint32_t thousandths = elapsed > 0 ? used * 100 / elapsed : 0;
  print_object(printer, thread->Object.id, thread->Object.id);
  print_seconds(printer, used);
  rtems_printf(printer, " %3" PRIu32 ".%03" PRIu32 "\n", thousandths / 1000, thousandths % 1000);
  return false;
}

void rtems_cpu_usage_report_with_plugin(const rtems_printer *printer) {
  rtems_printf(printer, "%-10s %-5s %12s %7s\n", "ID", "NAME", "SECONDS", "PERCENT");
  rtems_task_iterate(report_thread, (void *)printer);
  rtems_printf(printer, "%-16s", "Since the reset");
  print_seconds(printer, rtems_clock_get_uptime_nanoseconds() - uptime_at_reset);
  rtems_printf(printer, "\n");
}

void rtems_cpu_usage_report(void) { rtems_cpu_usage_report_with_plugin(&kernel_printer); }

static void print_share(const rtems_printer *printer, const struct timespec *time, uint32_t count) {
  print_seconds(printer, ((uint64_t)time->tv_sec * NANOSECONDS_A_SECOND + time->tv_nsec) / count);
}

static void report_period(const rtems_printer *printer, rtems_id id) {
  rtems_rate_monotonic_period_status status;
  rtems_rate_monotonic_period_statistics statistics;
  if (rtems_rate_monotonic_get_status(id, &status) != RTEMS_SUCCESSFUL) return;
  if (rtems_rate_monotonic_get_statistics(id, &statistics) != RTEMS_SUCCESSFUL) return;
  print_object(printer, id, status.owner);
  rtems_printf(printer, " %6" PRIu32 " %6" PRIu32, statistics.count, statistics.missed_count);
  if (statistics.count > 0) {
    print_share(printer, &statistics.min_cpu_time, 1);
    print_share(printer, &statistics.max_cpu_time, 1);
    print_share(printer, &statistics.total_cpu_time, statistics.count);
    print_share(printer, &statistics.min_wall_time, 1);
    print_share(printer, &statistics.max_wall_time, 1);
    print_share(printer, &statistics.total_wall_time, statistics.count);
  }
  rtems_printf(printer, "\n");
}

void rtems_rate_monotonic_report_statistics_with_plugin(const rtems_printer *printer) {
  rtems_object_api_class_information periods;
  rtems_object_get_class_information(OBJECTS_CLASSIC_API, OBJECTS_RTEMS_PERIODS, &periods);
  rtems_printf(printer, "%-10s %-5s %6s %6s %12s %12s %12s %12s %12s %12s\n", "ID", "OWNER", "COUNT", "MISSED",
               "CPU MIN", "CPU MAX", "CPU MEAN", "WALL MIN", "WALL MAX", "WALL MEAN");
  for (rtems_id id = periods.minimum_id; id <= periods.maximum_id; id++) report_period(printer, id);
}

void rtems_rate_monotonic_report_statistics(void) {
  rtems_rate_monotonic_report_statistics_with_plugin(&kernel_printer);
}
