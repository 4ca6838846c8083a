/* The C library on the executive, from a task that may not use the FPU. Build it with -fno-builtin. */
#include <errno.h>
#include <inttypes.h>
#include <rtems/bspIo.h>
#include <rtems/libcsupport.h>
#include <setjmp.h>
#include <unistd.h>

#include "check.h"

static char text[400];
static int constructed;
__attribute__((constructor)) static void construct(void) { constructed++; }

/* A program may replace one function of the library, and still use its neighbours. */
char *strdup(const char *original) { return (char *)original; }

static void formats_and_strings(void) {
  snprintf(text, sizeof text, "%" PRId64 " %" PRIx32 " %5s|", INT64_MIN, UINT32_MAX, "ab");
  SAME(text, "-9223372036854775808 ffffffff    ab|");
  CHECK(strdup(text) == text && strlen(text) == 36);
  char words[] = ",one,,Two", *rest;
  SAME(strtok_r(words, ",", &rest), "one");
  CHECK(strcasecmp(strtok_r(NULL, ",", &rest), "tWO") == 0 && !strtok_r(NULL, ",", &rest));
  SAME(strerror(EINVAL), "Invalid argument");
  srand(7);
  int first = rand(), second = rand();
  srand(7);
  CHECK(first >= 0 && first != second && rand() == first);
}

static void heap(void) {
  rtems_resource_snapshot before;
  rtems_resource_snapshot_take(&before);
  unsigned char *block = malloc(8), *neighbour = calloc(4, 4), *aligned = aligned_alloc(256, 10);
  CHECK(block[7] == 0xcf && neighbour[15] == 0 && (uintptr_t)aligned % 256 == 0);
  CHECK(!rtems_resource_snapshot_check(&before));
  strcpy((char *)block, "kept");
  block = realloc(block, 5000);
  SAME((char *)block, "kept");
  CHECK(!realloc(block, malloc_free_space() * 2) && errno == ENOMEM);
  CHECK(!aligned_alloc(3, 8) && errno == EINVAL);
  free(block), free(neighbour), free(aligned), free(NULL);
  CHECK(rtems_resource_snapshot_check(&before));

  uintptr_t size;
  void *last, *none, *taken = rtems_workspace_greedy_allocate_all_except_largest(&size);
  CHECK(rtems_workspace_allocate(size, &last) && !rtems_workspace_allocate(1, &none));
  CHECK(rtems_workspace_free(last));
  rtems_workspace_greedy_free(taken);
  CHECK(rtems_resource_snapshot_check(&before));
}

static __thread int own = 3;
static int seen_by_other = -1;

static rtems_task other(rtems_task_argument unused RTEMS_UNUSED) {
  seen_by_other = errno + own++;
  errno = EIO;
  rtems_task_exit();
}

static void each_task_has_its_own(void) {
  errno = ERANGE;
  own = 10;
  spawn(other, 1);
  usleep(1);
  CHECK(seen_by_other == 3 && errno == ERANGE && own == 10);
}

static void clocks(void) {
  CHECK(time(NULL) == 567993600);
  struct timeval now;
  CHECK(rtems_clock_get_tod_timeval(&now) == RTEMS_NOT_DEFINED);
  OK(rtems_clock_set(&(rtems_time_of_day){2040, 1, 1, 0, 0, 0, 50}));
  sleep(2);
  CHECK(gettimeofday(&now, NULL) == 0 && now.tv_sec == 2208988802 && now.tv_usec / 100000 == 5);

  clock_t start = clock();
  usleep(25000);
  clock_t slept = clock() - start;
  CHECK(slept >= 25000 && slept < 36000);
  struct timespec uptime;
  CHECK(clock_gettime(CLOCK_MONOTONIC, &uptime) == 0 && uptime.tv_sec == 2 && rtems_clock_get_uptime_seconds() == 2);
  CHECK(nanosleep(&(struct timespec){0, 1000000000}, NULL) == -1 && errno == EINVAL);
}

static jmp_buf escape;

static RTEMS_NO_INLINE int descend(int depth) {
  volatile int kept = depth;
  if (depth == 0) longjmp(escape, 7);
  return depth < 0 ? 0 : descend(depth - 1) + kept;
}

static void jumps(void) {
  for (volatile int depth = 0; depth < 20; depth++) {
    int value = setjmp(escape);
    if (value == 0) CHECK(descend(depth) < 0);
    else CHECK(value == 7);
  }
}

static void keep(char c) { *strchr(text, '\0') = c; }

static void console(void) {
  BSP_output_char_function_type original = BSP_output_char;
  memset(text, 0, sizeof text);
  BSP_output_char = keep;
  CHECK(printk("%300d\n", 1) == 301);
  BSP_output_char = original;
  SAME(text + 298, " 1\r\n");
  SAME(fgets(text, sizeof text, stdin), "typed\n");
  CHECK(getchark() == -1 && write(7, "x", 1) == -1 && errno == EBADF);
}

rtems_task Init(rtems_task_argument unused RTEMS_UNUSED) {
  CHECK(constructed == 1);
  formats_and_strings();
  heap();
  each_task_has_its_own();
  clocks();
  jumps();
  console();
  exit(failures);
}

#define CONFIGURE_MAXIMUM_TASKS 2
#define CONFIGURE_MALLOC_DIRTY
#include <rtems/confdefs.h>
