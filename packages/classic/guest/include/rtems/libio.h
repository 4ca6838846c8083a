/* The arguments that drivers take by convention. With no file system, `iop` is always the caller's own. */
#pragma once
#include <rtems/io.h>
#include <sys/types.h>

typedef struct rtems_libio_tt rtems_libio_t;
typedef unsigned long ioctl_command_t;

typedef struct {
  rtems_libio_t *iop;
  off_t offset;
  char *buffer;
  uint32_t count, flags, bytes_moved;
} rtems_libio_rw_args_t;

typedef struct {
  rtems_libio_t *iop;
  uint32_t flags, mode;
} rtems_libio_open_close_args_t;

typedef struct {
  rtems_libio_t *iop;
  ioctl_command_t command;
  void *buffer;
  int ioctl_return;
} rtems_libio_ioctl_args_t;
