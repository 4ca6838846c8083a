/* Constructors, and the end of a program (C11 7.22.4). */
#include <platform.h>
#include <stdlib.h>

/* What a shell reports for a process killed by SIGABRT. */
#define ABORT_STATUS 134
#define MAX_EXIT_HANDLERS 32

typedef void (*Routine)(void);

extern const Routine __init_array_start[], __init_array_end[];
extern const Routine __fini_array_start[], __fini_array_end[];

static Routine exit_handlers[MAX_EXIT_HANDLERS];
static int exit_handler_count;

void __run_constructors(void) {
  for (const Routine *constructor = __init_array_start; constructor != __init_array_end; constructor++) {
    (*constructor)();
  }
}

int atexit(Routine handler) {
  if (exit_handler_count == MAX_EXIT_HANDLERS) return -1;
  exit_handlers[exit_handler_count++] = handler;
  return 0;
}

void exit(int status) {
  while (exit_handler_count > 0) exit_handlers[--exit_handler_count]();
  for (const Routine *destructor = __fini_array_end; destructor != __fini_array_start;) (*--destructor)();
  __platform_exit(status);
}

void _Exit(int status) { __platform_exit(status); }

void abort(void) { __platform_exit(ABORT_STATUS); }
