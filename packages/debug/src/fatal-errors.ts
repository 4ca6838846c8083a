/** The names of RTEMS's fatal sources and codes, by number. */

const names = (prefix: string, list: string): string[] => list.split(/\s+/).map((name) => prefix + name);

const SOURCES = [
  ...names("INTERNAL_ERROR_", "CORE RTEMS_API POSIX_API"),
  ...names(
    "RTEMS_FATAL_SOURCE_",
    `BDBUF APPLICATION EXIT BSP ASSERT STACK_CHECKER EXCEPTION SMP PANIC INVALID_HEAP_FREE HEAP SPURIOUS_INTERRUPT`,
  ),
];

export const Source = {
  core: 0,
  rtemsApi: 1,
  posixApi: 2,
  exit: 5,
  bsp: 6,
  stackChecker: 8,
  exception: 9,
} as const;

/** The releases that number their errors alike. RTEMS 6 only adds to the numbers of 5. */
export type Release = "4.10 or earlier" | "4.11" | "5 or later";

/** As RTEMS 5 and 6 number them, with the codes that they have retired. */
const CORE_ERRORS = names(
  "INTERNAL_ERROR_",
  `NO_CONFIGURATION_TABLE NO_CPU_TABLE TOO_LITTLE_WORKSPACE WORKSPACE_ALLOCATION INTERRUPT_STACK_TOO_SMALL
  THREAD_EXITTED INCONSISTENT_MP_INFORMATION INVALID_NODE NO_MPCI BAD_PACKET
  OUT_OF_PACKETS OUT_OF_GLOBAL_OBJECTS OUT_OF_PROXIES INVALID_GLOBAL_ID BAD_STACK_HOOK
  BAD_ATTRIBUTES IMPLEMENTATION_KEY_CREATE_INCONSISTENCY IMPLEMENTATION_BLOCKING_OPERATION_CANCEL
  THREAD_QUEUE_ENQUEUE_FROM_BAD_STATE UNLIMITED_AND_MAXIMUM_IS_0
  SHUTDOWN_WHEN_NOT_UP GXX_KEY_ADD_FAILED GXX_MUTEX_INIT_FAILED NO_MEMORY_FOR_HEAP CPU_ISR_INSTALL_VECTOR
  RESOURCE_IN_USE RTEMS_INIT_TASK_ENTRY_IS_NULL POSIX_INIT_THREAD_ENTRY_IS_NULL THREAD_QUEUE_DEADLOCK
  THREAD_QUEUE_ENQUEUE_STICKY_FROM_BAD_STATE
  BAD_THREAD_DISPATCH_DISABLE_LEVEL BAD_THREAD_DISPATCH_ENVIRONMENT RTEMS_INIT_TASK_CREATE_FAILED
  POSIX_INIT_THREAD_CREATE_FAILED LIBIO_USER_ENV_KEY_CREATE_FAILED
  LIBIO_SEM_CREATE_FAILED LIBIO_STDOUT_FD_OPEN_FAILED LIBIO_STDERR_FD_OPEN_FAILED
  ILLEGAL_USE_OF_FLOATING_POINT_UNIT ARC4RANDOM_GETENTROPY_FAIL
  NO_MEMORY_FOR_PER_CPU_DATA TOO_LARGE_TLS_SIZE RTEMS_INIT_TASK_CONSTRUCT_FAILED IDLE_THREAD_CREATE_FAILED
  NO_MEMORY_FOR_IDLE_TASK_STORAGE
  IDLE_THREAD_STACK_TOO_SMALL CANNOT_DISABLE_DATA_CACHE LIBIO_STDIN_FD_OPEN_FAILED`,
);

/** RTEMS 4.11 leaves no gaps for retired codes, so it parts from the later numbering after 16. */
const CORE_ERRORS_4_11 = [
  ...CORE_ERRORS.slice(0, 17),
  ...names(
    "INTERNAL_ERROR_",
    `MUTEX_OBTAIN_FROM_BAD_STATE UNLIMITED_AND_MAXIMUM_IS_0 GXX_KEY_ADD_FAILED GXX_MUTEX_INIT_FAILED
    NO_MEMORY_FOR_HEAP CPU_ISR_INSTALL_VECTOR RESOURCE_IN_USE`,
  ),
];

const STATUS_CODES = names(
  "RTEMS_",
  `SUCCESSFUL TASK_EXITTED MP_NOT_CONFIGURED INVALID_NAME INVALID_ID
  TOO_MANY TIMEOUT OBJECT_WAS_DELETED INVALID_SIZE INVALID_ADDRESS
  INVALID_NUMBER NOT_DEFINED RESOURCE_IN_USE UNSATISFIED INCORRECT_STATE
  ALREADY_SUSPENDED ILLEGAL_ON_SELF ILLEGAL_ON_REMOTE_OBJECT CALLED_FROM_ISR INVALID_PRIORITY
  INVALID_CLOCK INVALID_NODE NOT_CONFIGURED NOT_OWNER_OF_RESOURCE NOT_IMPLEMENTED
  INTERNAL_ERROR NO_MEMORY IO_ERROR INTERRUPTED PROXY_BLOCKING`,
);

const STATUS_CODES_4_11 = STATUS_CODES.filter((name) => name !== "RTEMS_INTERRUPTED");

/** A BSP's codes come in blocks of 256: the first is common to all, the third is LEON3's. */
const BSP_ERRORS = [
  names(
    "BSP_FATAL_",
    `INTERRUPT_INITIALIZATION SPURIOUS_INTERRUPT CONSOLE_MULTI_INIT CONSOLE_NO_MEMORY_0 CONSOLE_NO_MEMORY_1
    CONSOLE_NO_MEMORY_2 CONSOLE_NO_MEMORY_3 CONSOLE_REGISTER_DEV_0 CONSOLE_REGISTER_DEV_1 CONSOLE_NO_DEV
    CONSOLE_INSTALL_0 CONSOLE_INSTALL_1 CONSOLE_REGISTER_DEV_2 HEAP_EXTEND_ERROR MEMORY_ECC_ERROR`,
  ),
  [],
  names(
    "LEON3_FATAL_",
    `NO_IRQMP_CONTROLLER CONSOLE_REGISTER_DEV CLOCK_INITIALIZATION INVALID_CACHE_CONFIG_BOOT_PROCESSOR
    INVALID_CACHE_CONFIG_SECONDARY_PROCESSOR`,
  ),
];

/** A Classic API name is four characters in a word. */
function taskName(code: number): string | undefined {
  const name = String.fromCharCode(code >>> 24, (code >> 16) & 0xff, (code >> 8) & 0xff, code & 0xff);
  return /^[ -~]{4}$/.test(name) ? `task "${name}"` : undefined;
}

function codeName(source: number, code: number, release: Release): string | undefined {
  if (release === "4.10 or earlier") return undefined;
  if (source === Source.core) return (release === "4.11" ? CORE_ERRORS_4_11 : CORE_ERRORS)[code];
  if (source === Source.rtemsApi) return (release === "4.11" ? STATUS_CODES_4_11 : STATUS_CODES)[code];
  if (source === Source.bsp) return BSP_ERRORS[code >>> 8]?.[code & 0xff];
  return source === Source.stackChecker ? taskName(code) : undefined;
}

/** For example `source INTERNAL_ERROR_CORE (0), code INTERNAL_ERROR_THREAD_EXITTED (5)`. */
export function describeFatalError(source: number, code: number, release: Release): string {
  const named = (name: string | undefined, value: number): string => {
    const number = value > 0xffff ? `0x${value.toString(16)}` : String(value);
    return name === undefined ? number : `${name} (${number})`;
  };
  const sourceName = release === "4.10 or earlier" && source > Source.posixApi ? undefined : SOURCES[source];
  return `source ${named(sourceName, source)}, code ${named(codeName(source, code, release), code)}`;
}
