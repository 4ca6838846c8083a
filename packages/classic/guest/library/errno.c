/* Not in thread-local storage, which does not exist while drivers start and which a constructed task may lack. */
#include <errno.h>

#include "gates.h"

int *__errno_location(void) {
  static int before_any_thread;
  rtems_tcb *thread = _Thread_Get_control_block();
  return thread ? &data_of(thread)->error_number : &before_any_thread;
}
