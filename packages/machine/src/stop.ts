/** A trap that reported an error. */
export interface Fault {
  /** The name in the processor's manual, and the trap's number. */
  readonly name: string;
  readonly vector: number;
  /** The instruction that trapped. */
  readonly pc: number;
  /** What the trap's number does not tell, such as the address that could not be read. */
  readonly detail?: string | undefined;
  /** The listed registers as they were, if the processor kept them. */
  readonly registers?: Readonly<Record<string, number | bigint>>;
}

/** What is known of why a guest ended. */
export interface Ending {
  readonly fatal?: { readonly source: number; readonly code: number };
  /** The trap that RTEMS gave as its reason. */
  readonly fault?: Fault | undefined;
  /** What went wrong in words, if the executive knows more than the numbers say. */
  readonly diagnosis?: string | undefined;
}

/** Why `run` returned. After `exit` and `halt` the machine stays stopped until the next `load`. */
export type Stop =
  /** The time asked for has passed. */
  | { readonly kind: "time-limit" }
  /** `pause` was called. */
  | { readonly kind: "paused" }
  /** With no time limit, the processor sleeps and no timer is set that could wake it: only input can. */
  | { readonly kind: "asleep" }
  /** The guest made its exit call. RTEMS passes a fatal source and code; a bare program may pass none. */
  | ({ readonly kind: "exit" } & Ending)
  /** The machine cannot go on. */
  | { readonly kind: "halt"; readonly reason: string; readonly fault?: Fault | undefined };
