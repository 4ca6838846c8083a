/* QEMU's exit status says nothing of the guest's, so the guest prints its own. Link with --wrap. */
#include <platform.h>

void __real___platform_exit(int status) __attribute__((noreturn));

/* It avoids the C library, any part of which a test may have replaced. */
__attribute__((no_instrument_function)) void __wrap___platform_exit(int status) {
  static const char success[] = "\n[exit: success]\n", failure[] = "\n[exit: failure]\n";
  if (status == 0) __platform_write(success, sizeof success - 1);
  else __platform_write(failure, sizeof failure - 1);
  __real___platform_exit(status);
}
