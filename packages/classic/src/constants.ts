/** The bits of RTEMS's attribute, mode and option sets. */

export const Attribute = {
  floatingPoint: 0x1,
  global: 0x2,
  priority: 0x4,
  binarySemaphore: 0x10,
  simpleBinarySemaphore: 0x20,
  inheritPriority: 0x40,
  priorityCeiling: 0x80,
  multiprocessorResourceSharing: 0x100,
  barrierAutomaticRelease: 0x200,
  systemTask: 0x8000,
} as const;

export const Mode = { interruptLevel: 0xff, noPreempt: 0x100, timeslice: 0x200, noAsr: 0x400 } as const;

export const Option = { noWait: 0x1, eventAny: 0x2 } as const;

export const ObjectClass = {
  task: 1,
  timer: 2,
  semaphore: 3,
  messageQueue: 4,
  partition: 5,
  region: 6,
  port: 7,
  period: 8,
  extension: 9,
  barrier: 10,
} as const;

export type ObjectKind = keyof typeof ObjectClass;

/** As an id, the calling task. */
export const SELF = 0;

export const SCHEDULER_ID = 0x0f01_0001;
