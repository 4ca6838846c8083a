import type { DeviceDefinition } from "@rtems/machine";
import { merge, registerFile } from "../registers.ts";

const LAST_BYTE = 0xff;
/** The fatal source with which RTEMS passes an exit status. */
const EXIT = 5;

/** Writing the last byte of this long word ends the run, with the long word as the program's exit status. */
export function exitPort({ at }: { readonly at: number }): DeviceDefinition {
  return {
    at,
    size: 4,
    create(context) {
      let status = 0;
      return registerFile({
        status: {
          offset: 0,
          size: 4,
          write(value, lanes) {
            status = merge(status, value, lanes);
            if (lanes & LAST_BYTE) context.exit({ fatal: { source: EXIT, code: status } });
          },
          reset() {
            status = 0;
          },
        },
      });
    },
  };
}
