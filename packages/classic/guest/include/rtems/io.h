/* The I/O manager. */
#pragma once
#include <rtems/rtems/types.h>

typedef uint32_t rtems_device_major_number, rtems_device_minor_number;
typedef rtems_status_code rtems_device_driver;
typedef rtems_device_driver _IO_Entry(rtems_device_major_number, rtems_device_minor_number, void *argument);
typedef _IO_Entry *rtems_device_driver_entry;

typedef struct {
  rtems_device_driver_entry initialization_entry, open_entry, close_entry, read_entry, write_entry, control_entry;
} rtems_driver_address_table;

rtems_status_code rtems_io_register_driver(rtems_device_major_number, const rtems_driver_address_table *,
                                           rtems_device_major_number *registered);
rtems_status_code rtems_io_unregister_driver(rtems_device_major_number);

_IO_Entry rtems_io_initialize, rtems_io_open, rtems_io_close, rtems_io_read, rtems_io_write, rtems_io_control;

/* There is no file system to put a device in, so a name leads only to its numbers. */
typedef struct {
  const char *device_name;
  size_t device_name_length;
  rtems_device_major_number major;
  rtems_device_minor_number minor;
} rtems_driver_name_t;

rtems_status_code rtems_io_register_name(const char *, rtems_device_major_number, rtems_device_minor_number);
rtems_status_code rtems_io_lookup_name(const char *, rtems_driver_name_t *);
