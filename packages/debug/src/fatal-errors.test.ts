import { expect, test } from "vitest";
import { describeFatalError } from "./fatal-errors.ts";

// The tables go by position, so a name that is missing or extra shifts the later ones that are checked here.

const codeOf = (source, code, release = "5 or later") =>
  describeFatalError(source, code, release).split("code ")[1];

test.each([
  [0, "INTERNAL_ERROR_CORE"],
  [2, "INTERNAL_ERROR_POSIX_API"],
  [3, "RTEMS_FATAL_SOURCE_BDBUF"],
  [4, "RTEMS_FATAL_SOURCE_APPLICATION"],
  [7, "RTEMS_FATAL_SOURCE_ASSERT"],
  [9, "RTEMS_FATAL_SOURCE_EXCEPTION"],
  [11, "RTEMS_FATAL_SOURCE_PANIC"],
  [14, "RTEMS_FATAL_SOURCE_SPURIOUS_INTERRUPT"],
])("source %i is %s", (source, name) => {
  expect(describeFatalError(source, 1000, "5 or later")).toBe(`source ${name} (${source}), code 1000`);
});

test.each([
  [0, 2, "INTERNAL_ERROR_TOO_LITTLE_WORKSPACE"],
  [0, 5, "INTERNAL_ERROR_THREAD_EXITTED"],
  [0, 13, "INTERNAL_ERROR_INVALID_GLOBAL_ID"],
  [0, 23, "INTERNAL_ERROR_NO_MEMORY_FOR_HEAP"],
  [0, 28, "INTERNAL_ERROR_THREAD_QUEUE_DEADLOCK"],
  [0, 32, "INTERNAL_ERROR_RTEMS_INIT_TASK_CREATE_FAILED"],
  [0, 38, "INTERNAL_ERROR_ILLEGAL_USE_OF_FLOATING_POINT_UNIT"],
  [0, 39, "INTERNAL_ERROR_ARC4RANDOM_GETENTROPY_FAIL"],
  [0, 47, "INTERNAL_ERROR_LIBIO_STDIN_FD_OPEN_FAILED"],
  [1, 4, "RTEMS_INVALID_ID"],
  [1, 13, "RTEMS_UNSATISFIED"],
  [1, 28, "RTEMS_INTERRUPTED"],
  [1, 29, "RTEMS_PROXY_BLOCKING"],
  [6, 0, "BSP_FATAL_INTERRUPT_INITIALIZATION"],
  [6, 14, "BSP_FATAL_MEMORY_ECC_ERROR"],
  [6, 512, "LEON3_FATAL_NO_IRQMP_CONTROLLER"],
  [6, 516, "LEON3_FATAL_INVALID_CACHE_CONFIG_SECONDARY_PROCESSOR"],
])("in RTEMS 6.2, source %i has code %i as %s", (source, code, name) => {
  expect(codeOf(source, code)).toBe(`${name} (${code})`);
});

test.each([
  [0, 5, "INTERNAL_ERROR_THREAD_EXITTED"],
  [0, 16, "INTERNAL_ERROR_IMPLEMENTATION_KEY_CREATE_INCONSISTENCY"],
  [0, 17, "INTERNAL_ERROR_MUTEX_OBTAIN_FROM_BAD_STATE"],
  [0, 21, "INTERNAL_ERROR_NO_MEMORY_FOR_HEAP"],
  [0, 23, "INTERNAL_ERROR_RESOURCE_IN_USE"],
  [1, 28, "RTEMS_PROXY_BLOCKING"],
])("in RTEMS 4.11, source %i has code %i as %s", (source, code, name) => {
  expect(codeOf(source, code, "4.11")).toBe(`${name} (${code})`);
});

test("a number without a name stays a number", () => {
  expect(describeFatalError(15, 0xdead_beef, "5 or later")).toBe("source 15, code 0xdeadbeef");
  expect([codeOf(0, 48), codeOf(1, 30), codeOf(6, 256), codeOf(0, 24, "4.11")]).toEqual([
    "48",
    "30",
    "256",
    "24",
  ]);
  expect(describeFatalError(3, 6, "4.10 or earlier")).toBe("source 3, code 6");
});

test("the stack checker's code is a task's name, if it can be read", () => {
  expect([codeOf(8, 0x5441_3120), codeOf(8, 0x0200_1000)]).toEqual(['task "TA1 " (0x54413120)', "0x2001000"]);
});
