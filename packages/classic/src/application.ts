import { type Image, ImageError, readExecutiveHeader, readImage } from "@rtems/image";
import { createMachine, type Machine } from "@rtems/machine";
import type { BoardSupport, InterruptProfile, Violation } from "@rtems/score";
import { BadAddress, Executive } from "@rtems/score/internal";
import { checkHeader, Gates } from "./c/gates.ts";
import { Classic } from "./classic.ts";
import { findFault } from "./configuration.ts";
import { type ApplicationOptions, applyOptions, defaultConfiguration } from "./typescript/options.ts";
import { Rtems } from "./typescript/rtems.ts";

/** An application on the executive, ready for `machine.run`. */
export interface Application {
  readonly machine: Machine;
  /** For hooks, drivers and extensions. Tasks are handed the same object. */
  readonly rtems: Rtems;
  /** The first hundred rules that it has broken. All but a deadlock also end the run. */
  readonly violations: readonly Violation[];
  readonly contextSwitches: number;
  readonly interruptProfile: InterruptProfile;
}

function loadExecutable(machine: Machine, support: BoardSupport, image: Image): Gates {
  const header = readExecutiveHeader(image);
  if (header === undefined)
    throw new ImageError("it was not built by rtems-sim cc, so it cannot run on the executive");
  checkHeader(header, support);
  machine.load(image);
  try {
    return new Gates(machine.hardware, support, header);
  } catch (error) {
    throw error instanceof BadAddress
      ? new ImageError(`its configuration is damaged: ${error.message}`)
      : error;
  }
}

/** Makes a machine that runs TypeScript tasks, an executable from `rtems-sim cc`, or both. */
export function createApplication(support: BoardSupport, options: ApplicationOptions): Application {
  const { executable } = options;
  const machine = createMachine(support.board, options);
  const { hardware } = machine;
  const image = executable === undefined || "segments" in executable ? executable : readImage(executable);
  const gates = image && loadExecutable(machine, support, image);
  const base = gates?.configuration ?? defaultConfiguration(support, options);
  const configuration = applyOptions(base, options, support, () => rtems);
  const fault = findFault(configuration);
  if (fault !== undefined)
    throw findFault(base) ? new ImageError(fault) : new RangeError(`In the options, ${fault}`);

  if (gates === undefined) hardware.boot();
  const executive = new Executive(hardware, support, configuration);
  const api = new Classic(executive, configuration);
  const rtems: Rtems = new Rtems(api, image);
  executive.checks.onViolation = options.onViolation;
  if (gates === undefined) executive.startWithoutExecutable(api);
  else gates.open(api);
  return {
    machine,
    rtems,
    violations: executive.checks.violations,
    interruptProfile: executive.interrupts.profile,
    get contextSwitches(): number {
      return executive.dispatcher.contextSwitches;
    },
  };
}
