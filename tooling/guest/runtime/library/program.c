/* The start of a program (C11 5.1.2.2). */
#include <errno.h>
#include <platform.h>
#include <stdlib.h>

/* The board's, or the operating system's. */
void __platform_initialize(void);

int main(int argc, char **argv);

int *__errno_location(void) {
  static int number;
  return &number;
}

/* The start file calls this with a stack, and with .bss cleared. */
void __run_program(void) {
  static char *no_arguments[1];
  __platform_initialize();
  __run_constructors();
  exit(main(0, no_arguments));
}
