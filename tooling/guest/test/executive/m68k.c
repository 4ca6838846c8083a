/* What the m68k's ABI and its compiler do differently: structures aligned to 2 bytes, and more that a model lacks. */
#include "check.h"

#define OPAQUE __attribute__((noipa))

/* The executive fills structures that lie 2 bytes past a multiple of 4, and must stay inside them. */
#define GUARDED(type, name)                          \
  struct {                                           \
    uint16_t before;                                 \
    type value;                                      \
    uint16_t after;                                  \
  } RTEMS_ALIGNED(4) name;                           \
  memset(&name, 0xff, sizeof name)
#define IS_INTACT(name) (name.before == 0xffff && name.after == 0xffff)

static void check_structures(void) {
  GUARDED(rtems_object_api_class_information, tasks);
  CHECK(sizeof tasks.value == 18);
  OK(rtems_object_get_class_information(OBJECTS_CLASSIC_API, 1, &tasks.value));
  CHECK(tasks.value.maximum == 3 && !tasks.value.auto_extend && tasks.value.unallocated == 2 && IS_INTACT(tasks));

  rtems_id period;
  GUARDED(rtems_rate_monotonic_period_status, status);
  OK(rtems_rate_monotonic_create(NAME, &period));
  OK(rtems_rate_monotonic_period(period, 200));
  OK(rtems_task_wake_after(151));
  OK(rtems_rate_monotonic_get_status(period, &status.value));
  CHECK(status.value.since_last_period.tv_sec == 1 && status.value.since_last_period.tv_nsec / 100000000 == 5);
  CHECK(status.value.owner == rtems_task_self() && status.value.postponed_jobs_count == 0 && IS_INTACT(status));
  CHECK(rtems_clock_get_uptime_nanoseconds() / 100000000 == 15);

  rtems_id port;
  CHECK(rtems_port_create(NAME, (void *)0x1002, (void *)0x2000, 16, &port) == RTEMS_INVALID_ADDRESS);
  OK(rtems_port_create(NAME, (void *)0x1004, (void *)0x2004, 16, &port));
}

typedef struct {
  char letters[7];
} Text;

/* The compiler copies long words, though a structure of bytes may lie anywhere. */
OPAQUE static void copy(Text *to, const Text *from) { *to = *from; }

static void check_odd_structures(void) {
  static Text texts[2] RTEMS_ALIGNED(2) = {{"letter"}};
  copy(&texts[1], &texts[0]);
  SAME(texts[1].letters, "letter");
}

OPAQUE static long long whole_part(long double value) { return value; }
OPAQUE static double halve(double value) { return value / 2; }

static void check_floating_point(void) {
  char text[32];
  snprintf(text, sizeof text, "%lld %g", whole_part(-1e12L - 0.75L), halve(halve(__DBL_MIN__)));
  SAME(text, "-1000000000000 5.56268e-309");
}

static volatile uint32_t level_in_handler, vector_in_handler;

static void note_trap(rtems_vector_number vector) {
  m68k_get_interrupt_level(level_in_handler);
  vector_in_handler = vector;
}

static void check_vectors(void) {
  CHECK(set_vector(note_trap, M68K_TRAP_VECTOR(5), SET_VECTOR_INT) == NULL);
  m68k_set_interrupt_level(3);
  __asm__ volatile("trap #5");
  CHECK(level_in_handler == 3 && vector_in_handler == 37);
  rtems_interrupt_level level;
  m68k_disable_interrupts(level);
  CHECK(_CPU_ISR_Get_level() == 7);
  m68k_enable_interrupts(level);
  CHECK(_CPU_ISR_Get_level() == 3);
}

static rtems_task Init(rtems_task_argument unused) {
  (void)unused;
  check_structures();
  check_odd_structures();
  check_floating_point();
  check_vectors();
  exit(failures);
}

#define CONFIGURE_MAXIMUM_TASKS 3
#define CONFIGURE_MAXIMUM_PERIODS 1
#define CONFIGURE_MAXIMUM_PORTS 1
#include <rtems/confdefs.h>
