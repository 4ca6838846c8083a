/*
 * Two tasks wake each other through two semaphores, among TASKS tasks in all. Half of the others
 * wait with a timeout and half are ready at lower priorities. It uses only the Classic API, so it
 * also builds for real RTEMS.
 */
#include <rtems.h>
#include <rtems/bspIo.h>

#include <assert.h>
#include <stdlib.h>

#ifndef TASKS
#define TASKS 10
#endif

enum { ROUNDS = 1000000, PRIORITY = 5, LONG_TIMEOUT = 1000000 };

static rtems_id ping, pong, never;
static unsigned answers;

static void check(rtems_status_code status) {
  assert(status == RTEMS_SUCCESSFUL);
}

static rtems_id semaphore(void) {
  rtems_id id;
  check(rtems_semaphore_create(rtems_build_name('S', 'E', 'M', 'A'), 0, RTEMS_PRIORITY, 0, &id));
  return id;
}

static void start(rtems_task_priority priority, rtems_task_entry entry) {
  rtems_id id;
  rtems_name name = rtems_build_name('T', 'A', 'S', 'K');
  check(rtems_task_create(name, priority, RTEMS_MINIMUM_STACK_SIZE, RTEMS_DEFAULT_MODES, RTEMS_DEFAULT_ATTRIBUTES, &id));
  check(rtems_task_start(id, entry, 0));
}

static void bystander(rtems_task_argument unused) {
  for (;;) rtems_semaphore_obtain(never, RTEMS_WAIT, LONG_TIMEOUT);
}

static void answer(rtems_task_argument unused) {
  for (;;) {
    check(rtems_semaphore_obtain(ping, RTEMS_WAIT, RTEMS_NO_TIMEOUT));
    answers++;
    check(rtems_semaphore_release(pong));
  }
}

static void Init(rtems_task_argument unused) {
  ping = semaphore();
  pong = semaphore();
  never = semaphore();
  for (int task = 2; task < TASKS; task++) start(task % 2 ? PRIORITY - 1 : PRIORITY + 1 + task % 200, bystander);
  start(PRIORITY, answer);
  for (int round = 0; round < ROUNDS; round++) {
    check(rtems_semaphore_release(ping));
    check(rtems_semaphore_obtain(pong, RTEMS_WAIT, RTEMS_NO_TIMEOUT));
  }
  printk("%u switches\n", 2 * answers);
  exit(0);
}

#define CONFIGURE_APPLICATION_NEEDS_CLOCK_DRIVER
#define CONFIGURE_MAXIMUM_TASKS TASKS
#define CONFIGURE_MAXIMUM_SEMAPHORES 3
#define CONFIGURE_RTEMS_INIT_TASKS_TABLE
#define CONFIGURE_INIT_TASK_PRIORITY PRIORITY
#define CONFIGURE_INIT_TASK_INITIAL_MODES RTEMS_DEFAULT_MODES
#define CONFIGURE_INIT
#include <rtems/confdefs.h>
