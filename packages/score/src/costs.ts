/**
 * The cycles that the executive charges for its own work. They are round figures of the order that
 * RTEMS takes on a SPARC, not a model of it. No interrupt is taken while they pass.
 */
export const Cost = {
  /** Reading a counter, printing, and the like. */
  service: 10,
  directive: 100,
  contextSwitch: 150,
  interruptEntry: 60,
  interruptExit: 60,
} as const;
