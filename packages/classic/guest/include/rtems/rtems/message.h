/* The message manager. */
#pragma once
#include <rtems/rtems/attr.h>
#include <rtems/rtems/options.h>
#include <rtems/rtems/types.h>

/* The storage of a constructed queue is an array of these. Not every ABI would pad one to a whole word. */
#define RTEMS_MESSAGE_QUEUE_BUFFER(maximum_size)                    \
  struct {                                                          \
    uintptr_t _header[4];                                           \
    char _message[RTEMS_ALIGN_UP(maximum_size, sizeof(uintptr_t))]; \
  }

typedef struct {
  rtems_name name;
  uint32_t maximum_pending_messages;
  size_t maximum_message_size;
  void *storage_area;
  size_t storage_size;
  void (*storage_free)(void *);
  rtems_attribute attributes;
} rtems_message_queue_config;

rtems_status_code rtems_message_queue_create(rtems_name, uint32_t count, size_t maximum_size, rtems_attribute,
                                             rtems_id *);
rtems_status_code rtems_message_queue_construct(const rtems_message_queue_config *, rtems_id *);
rtems_status_code rtems_message_queue_ident(rtems_name, uint32_t node, rtems_id *);
rtems_status_code rtems_message_queue_delete(rtems_id);
rtems_status_code rtems_message_queue_send(rtems_id, const void *message, size_t);
rtems_status_code rtems_message_queue_urgent(rtems_id, const void *message, size_t);
rtems_status_code rtems_message_queue_broadcast(rtems_id, const void *message, size_t, uint32_t *receivers);
rtems_status_code rtems_message_queue_receive(rtems_id, void *message, size_t *, rtems_option,
                                              rtems_interval timeout);
rtems_status_code rtems_message_queue_get_number_pending(rtems_id, uint32_t *);
rtems_status_code rtems_message_queue_flush(rtems_id, uint32_t *flushed);
