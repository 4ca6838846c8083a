/* Options of <rtems/confdefs.h>, each away from its default. */
#include <errno.h>

#include "check.h"

static char order[16];
static void note(char step) { *strchr(order, '\0') = step; }

/* There is no task yet, but errno works. */
static void pretasking(void) { note(!malloc(SIZE_MAX / 4) && errno == ENOMEM ? 't' : '!'); }
static void predriver(void) { note('('); }
static void postdriver(void) { note(')'); }

static rtems_device_driver driver(rtems_device_major_number major, rtems_device_minor_number minor RTEMS_UNUSED,
                                  void *argument RTEMS_UNUSED) {
  note('0' + major);
  return RTEMS_SUCCESSFUL;
}

static void begin(rtems_tcb *task) { note(task->Object.name.name_u32 >> 24); }

static int stacks;
static void *allocate_stack(size_t size) { return stacks++, malloc(size); }

static void *idle(uintptr_t unused RTEMS_UNUSED) {
  for (;;) rtems_event_send(rtems_build_id(OBJECTS_CLASSIC_API, OBJECTS_RTEMS_TASKS, 1, 1), RTEMS_EVENT_3);
  return NULL;
}

static void limits(void) {
  rtems_id id;
  OK(rtems_timer_create(NAME, &id));
  OK(rtems_timer_create(NAME, &id));
  CHECK(rtems_timer_create(NAME, &id) == RTEMS_TOO_MANY && rtems_configuration_get_maximum_timers() == 2);
  for (int i = 0; i < 100; i++) OK(rtems_semaphore_create(NAME, 0, 0, 0, &id));
  CHECK(rtems_configuration_get_maximum_semaphores() == rtems_resource_unlimited(3));
  CHECK(rtems_extension_create(NAME, &(rtems_extensions_table){0}, &id) == RTEMS_TOO_MANY);
  CHECK(rtems_task_create(NAME, 32, 0, 0, 0, &id) == RTEMS_INVALID_PRIORITY && RTEMS_MAXIMUM_PRIORITY == 31);
  OK(rtems_io_open(4, 0, NULL));
  CHECK(rtems_io_open(5, 0, NULL) == RTEMS_INVALID_NUMBER);

  static RTEMS_MESSAGE_QUEUE_BUFFER(5) buffers[3];
  OK(rtems_message_queue_construct(&(rtems_message_queue_config){NAME, 3, 5, buffers, sizeof buffers, NULL, 0}, &id));
}

static rtems_task start(rtems_task_argument argument) {
  rtems_task_priority priority;
  rtems_mode mode;
  rtems_event_set events;
  OK(rtems_task_set_priority(RTEMS_SELF, RTEMS_CURRENT_PRIORITY, &priority));
  OK(rtems_task_mode(0, RTEMS_CURRENT_MODE, &mode));
  CHECK(argument == 42 && priority == 9 && mode == RTEMS_TIMESLICE);
  volatile double half = 0.5;
  CHECK(half * 4 == 2);
  CHECK(rtems_clock_get_ticks_per_second() == 500 && rtems_configuration_get_ticks_per_timeslice() == 4);
  OK(rtems_event_receive(RTEMS_EVENT_3, RTEMS_WAIT, 5, &events));
  SAME(order, "t(01)TI");
  /* The idle task's: this one has storage of its own. */
  CHECK(stacks == 1 && rtems_cpu_configuration_get_table()->interrupt_stack_size == 8192);
  limits();
  exit(failures);
}

#define CONFIGURE_UNLIMITED_OBJECTS
#define CONFIGURE_UNLIMITED_ALLOCATION_SIZE 3
#define CONFIGURE_MAXIMUM_TIMERS 2
#define CONFIGURE_MAXIMUM_DRIVERS 5
#define CONFIGURE_MAXIMUM_PRIORITY 31
#define CONFIGURE_MICROSECONDS_PER_TICK 2000
#define CONFIGURE_TICKS_PER_TIMESLICE 4
#define CONFIGURE_INTERRUPT_STACK_SIZE 8192
#define CONFIGURE_PRETASKING_HOOK pretasking
#define CONFIGURE_PREDRIVER_HOOK predriver
#define CONFIGURE_POSTDRIVER_HOOK postdriver
#define CONFIGURE_APPLICATION_PREREQUISITE_DRIVERS {.initialization_entry = driver}
#define CONFIGURE_APPLICATION_EXTRA_DRIVERS {.initialization_entry = driver}
#define CONFIGURE_INITIAL_EXTENSIONS {.thread_begin = begin}
#define CONFIGURE_TASK_STACK_ALLOCATOR allocate_stack
#define CONFIGURE_TASK_STACK_DEALLOCATOR free
#define CONFIGURE_IDLE_TASK_BODY idle
#define CONFIGURE_INIT_TASK_NAME NAME
#define CONFIGURE_INIT_TASK_ENTRY_POINT start
#define CONFIGURE_INIT_TASK_ARGUMENTS 42
#define CONFIGURE_INIT_TASK_PRIORITY 9
#define CONFIGURE_INIT_TASK_INITIAL_MODES RTEMS_TIMESLICE
#define CONFIGURE_INIT_TASK_ATTRIBUTES RTEMS_FLOATING_POINT
#define CONFIGURE_INIT_TASK_CONSTRUCT_STORAGE_SIZE 8192
#include <rtems/confdefs.h>
