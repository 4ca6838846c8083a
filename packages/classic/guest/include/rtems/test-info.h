/* The lines that mark the beginning and the end of a test, as RTEMS's test runner expects them. */
#pragma once
#include <rtems.h>

extern const char rtems_test_name[];

typedef enum {
  RTEMS_TEST_STATE_PASS,
  RTEMS_TEST_STATE_FAIL,
  RTEMS_TEST_STATE_USER_INPUT,
  RTEMS_TEST_STATE_INDETERMINATE,
  RTEMS_TEST_STATE_BENCHMARK
} RTEMS_TEST_STATE;

#if defined(TEST_STATE_EXPECTED_FAIL) && TEST_STATE_EXPECTED_FAIL
#define TEST_STATE RTEMS_TEST_STATE_FAIL
#elif defined(TEST_STATE_USER_INPUT) && TEST_STATE_USER_INPUT
#define TEST_STATE RTEMS_TEST_STATE_USER_INPUT
#elif defined(TEST_STATE_INDETERMINATE) && TEST_STATE_INDETERMINATE
#define TEST_STATE RTEMS_TEST_STATE_INDETERMINATE
#elif defined(TEST_STATE_BENCHMARK) && TEST_STATE_BENCHMARK
#define TEST_STATE RTEMS_TEST_STATE_BENCHMARK
#else
#define TEST_STATE RTEMS_TEST_STATE_PASS
#endif

/* RTEMS dumps coverage and profiles from this extension. Here the simulator sees them from outside. */
#define RTEMS_TEST_INITIAL_EXTENSION {.fatal = NULL}

int rtems_test_begin(const char *name, RTEMS_TEST_STATE);
int rtems_test_end(const char *name);
RTEMS_NO_RETURN void rtems_test_exit(int status);
