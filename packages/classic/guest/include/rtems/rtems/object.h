/* Ids and names, for objects of any class. */
#pragma once
#include <rtems/rtems/types.h>

typedef enum { OBJECTS_NO_API, OBJECTS_INTERNAL_API, OBJECTS_CLASSIC_API, OBJECTS_POSIX_API } Objects_APIs;

enum { OBJECTS_INTERNAL_THREADS = 1 };

enum {
  OBJECTS_RTEMS_TASKS = 1,
  OBJECTS_RTEMS_TIMERS,
  OBJECTS_RTEMS_SEMAPHORES,
  OBJECTS_RTEMS_MESSAGE_QUEUES,
  OBJECTS_RTEMS_PARTITIONS,
  OBJECTS_RTEMS_REGIONS,
  OBJECTS_RTEMS_PORTS,
  OBJECTS_RTEMS_PERIODS,
  OBJECTS_RTEMS_EXTENSIONS,
  OBJECTS_RTEMS_BARRIERS
};

#define RTEMS_SEARCH_ALL_NODES 0
#define RTEMS_SEARCH_OTHER_NODES 0x7ffffffe
#define RTEMS_SEARCH_LOCAL_NODE 0x7fffffff
#define RTEMS_WHO_AM_I 0

#define OBJECTS_ID_INITIAL_INDEX 0
#define OBJECTS_ID_FINAL_INDEX 0xffffu
#define RTEMS_OBJECT_ID_INITIAL_INDEX OBJECTS_ID_INITIAL_INDEX
#define RTEMS_OBJECT_ID_FINAL_INDEX OBJECTS_ID_FINAL_INDEX
#define RTEMS_OBJECT_ID_INITIAL(api, the_class, node) rtems_build_id(api, the_class, node, 0)
#define RTEMS_OBJECT_ID_FINAL ((rtems_id)-1)

/* Each is both a function and a macro, which can be a constant. */
rtems_name rtems_build_name(char, char, char, char);
rtems_id rtems_build_id(uint32_t api, uint32_t the_class, uint32_t node, uint32_t index);

#define rtems_build_name(a, b, c, d) \
  ((rtems_name)(uint8_t)(a) << 24 | (rtems_name)(uint8_t)(b) << 16 | (rtems_name)(uint8_t)(c) << 8 | (uint8_t)(d))

#define rtems_build_id(api, the_class, node, index) \
  ((rtems_id)(the_class) << 27 | (rtems_id)(api) << 24 | (rtems_id)(node) << 16 | (rtems_id)(index))

static __inline__ uint32_t rtems_object_id_get_class(rtems_id id) { return id >> 27; }
static __inline__ Objects_APIs rtems_object_id_get_api(rtems_id id) { return (Objects_APIs)(id >> 24 & 7); }
static __inline__ uint32_t rtems_object_id_get_node(rtems_id id) { return id >> 16 & 0xff; }
static __inline__ uint16_t rtems_object_id_get_index(rtems_id id) { return (uint16_t)id; }
static __inline__ uint16_t rtems_object_get_local_node(void) { return 1; }
static __inline__ int rtems_object_id_api_minimum(void) { return OBJECTS_INTERNAL_API; }
static __inline__ int rtems_object_id_api_maximum(void) { return OBJECTS_POSIX_API; }

typedef struct {
  rtems_id minimum_id, maximum_id;
  uint32_t maximum;
  bool auto_extend;
  uint32_t unallocated;
} rtems_object_api_class_information;

rtems_status_code rtems_object_get_classic_name(rtems_id, rtems_name *);
/* Returns `name`, or NULL if there is no such object. */
char *rtems_object_get_name(rtems_id, size_t size, char *name);
rtems_status_code rtems_object_set_name(rtems_id, const char *name);
int rtems_object_api_minimum_class(int api);
int rtems_object_api_maximum_class(int api);
const char *rtems_object_get_api_name(int api);
const char *rtems_object_get_api_class_name(int api, int the_class);
rtems_status_code rtems_object_get_class_information(int api, int the_class, rtems_object_api_class_information *);
