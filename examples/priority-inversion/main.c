/*
 * A priority inversion and its cure.
 *
 * An urgent control task needs a bus that a background task holds. A task of middling priority,
 * which needs no bus at all, preempts the holder and so delays the control task for as long as it
 * likes. With priority inheritance the holder runs at the control task's priority, and finishes.
 *
 *   rtems-sim cc --board erc32 main.c -o inversion.elf
 *   rtems-sim run inversion.elf
 */
#include <rtems.h>
#include <rtems/counter.h>

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

enum { CONTROL_PRIORITY = 10, RADIO_PRIORITY = 20, WEATHER_PRIORITY = 30, INIT_PRIORITY = 40 };

static rtems_id bus;
static rtems_interval control_waited;

static void check(rtems_status_code status) {
  assert(status == RTEMS_SUCCESSFUL);
}

/* In small steps, so that time spent preempted does not count as work. A 68000 needs longer than a step to convert one. */
static void work(unsigned milliseconds) {
  rtems_counter_ticks ticks = rtems_counter_nanoseconds_to_ticks(100000);
  for (unsigned step = 0; step < 10 * milliseconds; step++) rtems_counter_delay_ticks(ticks);
}

static void say(const char *what) {
  printf("  %4u ms  %s\n", (unsigned)rtems_clock_get_ticks_since_boot(), what);
}

static void weather(rtems_task_argument unused) {
  check(rtems_semaphore_obtain(bus, RTEMS_WAIT, RTEMS_NO_TIMEOUT));
  say("weather takes the bus");
  work(10);
  say("weather releases the bus");
  check(rtems_semaphore_release(bus));
  rtems_task_exit();
}

static void control(rtems_task_argument unused) {
  check(rtems_task_wake_after(2));
  say("control asks for the bus");
  rtems_interval asked = rtems_clock_get_ticks_since_boot();
  check(rtems_semaphore_obtain(bus, RTEMS_WAIT, RTEMS_NO_TIMEOUT));
  control_waited = rtems_clock_get_ticks_since_boot() - asked;
  say("control has the bus");
  check(rtems_semaphore_release(bus));
  rtems_task_exit();
}

static void radio(rtems_task_argument unused) {
  check(rtems_task_wake_after(4));
  say("radio starts a long job");
  work(100);
  say("radio is done");
  rtems_task_exit();
}

static void start(rtems_name name, rtems_task_priority priority, rtems_task_entry entry) {
  rtems_id id;
  check(rtems_task_create(name, priority, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_MODES, RTEMS_DEFAULT_ATTRIBUTES, &id));
  check(rtems_task_start(id, entry, 0));
}

/* Init is the least important task, so it goes on from the last `start` only when all three have ended. */
static void run(const char *title, rtems_attribute protocol) {
  printf("%s\n", title);
  check(rtems_semaphore_create(rtems_build_name('B', 'U', 'S', ' '), 1, RTEMS_BINARY_SEMAPHORE | RTEMS_PRIORITY | protocol, 0, &bus));
  start(rtems_build_name('C', 'T', 'R', 'L'), CONTROL_PRIORITY, control);
  start(rtems_build_name('R', 'A', 'D', 'I'), RADIO_PRIORITY, radio);
  start(rtems_build_name('W', 'T', 'H', 'R'), WEATHER_PRIORITY, weather);
  check(rtems_semaphore_delete(bus));
  printf("  control waited %u ms\n", (unsigned)control_waited);
}

static void Init(rtems_task_argument unused) {
  run("Without priority inheritance", RTEMS_NO_INHERIT_PRIORITY);
  run("With priority inheritance", RTEMS_INHERIT_PRIORITY);
  exit(0);
}

#define CONFIGURE_APPLICATION_NEEDS_CLOCK_DRIVER
#define CONFIGURE_APPLICATION_NEEDS_SIMPLE_CONSOLE_DRIVER
#define CONFIGURE_MICROSECONDS_PER_TICK 1000
#define CONFIGURE_MAXIMUM_TASKS 4
#define CONFIGURE_MAXIMUM_SEMAPHORES 1
#define CONFIGURE_RTEMS_INIT_TASKS_TABLE
#define CONFIGURE_INIT_TASK_PRIORITY INIT_PRIORITY
#define CONFIGURE_INIT_TASK_INITIAL_MODES RTEMS_DEFAULT_MODES
#define CONFIGURE_INIT
#include <rtems/confdefs.h>
