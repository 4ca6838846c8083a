import { erc32Support } from "@rtems/bsp-erc32/support";
import { createApplication, FatalSource, Status, StatusError } from "@rtems/classic";
import { expect } from "vitest";

export const CLEAN_EXIT = { kind: "exit", fatal: { source: FatalSource.exit, code: 0 } };
export const INIT_PRIORITY = 10;
/** Lines that neither SPARC board uses, and the one that cannot be masked. */
export const Line = { low: 2, high: 11, nonMaskable: 15 };

/** A system whose task INIT runs `main` and then exits with 0. */
export function systemOf(main, { support = erc32Support(), tasks = [], ...options } = {}) {
  function* init(rtems) {
    yield* main(rtems) ?? [];
    yield* rtems.exit(0);
  }
  return createApplication(support, {
    ...options,
    tasks: [{ name: "INIT", priority: INIT_PRIORITY, entry: init }, ...tasks],
  });
}

export function runToStop(main, options) {
  const application = systemOf(main, options);
  return { application, stop: application.machine.run({ for: "100s" }) };
}

/** Fails unless `main` gets to its end, so the assertions in it have all been made. */
export function run(main, options) {
  const { application, stop } = runToStop(main, options);
  expect(stop).toEqual(CLEAN_EXIT);
  return application;
}

/** Starts a task that deletes itself after `body`. `options` may be just a priority. */
export function* spawn(rtems, name, options, body) {
  const id = yield* rtems.task.create(name, typeof options === "number" ? { priority: options } : options);
  yield* rtems.task.start(id, function* worker(_, argument) {
    yield* body(argument) ?? [];
    yield* rtems.task.exit();
  });
  return id;
}

/** The name of the status that a directive ends with. */
export function* statusOf(directive) {
  try {
    yield* directive;
    return "SUCCESSFUL";
  } catch (error) {
    if (!(error instanceof StatusError)) throw error;
    return Object.keys(Status).find((name) => Status[name] === error.status);
  }
}

export function* refuses(status, directive) {
  expect(yield* statusOf(directive)).toBe(status);
}

/** Runs `handler` in an interrupt, at once. */
export function* inInterrupt(rtems, handler, line = Line.low) {
  yield* rtems.interrupt.handlerInstall(line, handler);
  yield* rtems.interrupt.raise(line);
  yield* rtems.interrupt.handlerRemove(line, handler);
}
