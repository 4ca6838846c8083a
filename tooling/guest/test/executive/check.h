/* Each program here prints the checks that fail, and exits with their number. */
#include <bsp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failures;

#define CHECK(condition) ((void)((condition) || (failures++, printf("line %d: %s\n", __LINE__, #condition))))
#define OK(call) CHECK((call) == RTEMS_SUCCESSFUL)
#define SAME(a, b) CHECK(strcmp(a, b) == 0)

#define NAME rtems_build_name('T', 'E', 'S', 'T')

static inline rtems_id spawn(rtems_task_entry entry, rtems_task_priority priority) {
  rtems_id id = 0;
  OK(rtems_task_create(NAME, priority, 0, RTEMS_DEFAULT_MODES, RTEMS_DEFAULT_ATTRIBUTES, &id));
  OK(rtems_task_start(id, entry, 0));
  return id;
}

#define CONFIGURE_APPLICATION_NEEDS_CLOCK_DRIVER
#define CONFIGURE_RTEMS_INIT_TASKS_TABLE
#define CONFIGURE_INIT
