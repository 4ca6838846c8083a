/* The timer manager. */
#pragma once
#include <rtems/rtems/attr.h>
#include <rtems/rtems/types.h>

typedef void rtems_timer_service_routine;
typedef rtems_timer_service_routine (*rtems_timer_service_routine_entry)(rtems_id, void *user_data);

#define TIMER_CLASS_BIT_TIME_OF_DAY 0x1
#define TIMER_CLASS_BIT_ON_TASK 0x2
#define TIMER_CLASS_BIT_NOT_DORMANT 0x4

typedef enum {
  TIMER_DORMANT = 0,
  TIMER_INTERVAL = 4,
  TIMER_TIME_OF_DAY = 5,
  TIMER_INTERVAL_ON_TASK = 6,
  TIMER_TIME_OF_DAY_ON_TASK = 7
} Timer_Classes;

typedef struct {
  Timer_Classes the_class;
  rtems_interval initial, start_time, stop_time;
} rtems_timer_information;

#define RTEMS_TIMER_SERVER_DEFAULT_PRIORITY ((rtems_task_priority)-1)

rtems_status_code rtems_timer_create(rtems_name, rtems_id *);
rtems_status_code rtems_timer_ident(rtems_name, rtems_id *);
rtems_status_code rtems_timer_cancel(rtems_id);
rtems_status_code rtems_timer_delete(rtems_id);
rtems_status_code rtems_timer_reset(rtems_id);
rtems_status_code rtems_timer_get_information(rtems_id, rtems_timer_information *);
rtems_status_code rtems_timer_fire_after(rtems_id, rtems_interval, rtems_timer_service_routine_entry, void *);
rtems_status_code rtems_timer_fire_when(rtems_id, const rtems_time_of_day *, rtems_timer_service_routine_entry,
                                        void *);
rtems_status_code rtems_timer_initiate_server(rtems_task_priority, size_t stack_size, rtems_attribute);
rtems_status_code rtems_timer_server_fire_after(rtems_id, rtems_interval, rtems_timer_service_routine_entry,
                                                void *);
rtems_status_code rtems_timer_server_fire_when(rtems_id, const rtems_time_of_day *,
                                               rtems_timer_service_routine_entry, void *);
