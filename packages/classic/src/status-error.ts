import { Status } from "@rtems/score";

/** For example `RTEMS_TIMEOUT`. */
export function statusName(status: number): string {
  const name = Object.keys(Status)[status];
  return name === undefined ? `status ${status}` : `RTEMS_${name}`;
}

/** What a directive throws in a TypeScript task, where in C it would return a status other than success. */
export class StatusError extends Error {
  override readonly name = "StatusError";

  constructor(
    readonly directive: string,
    readonly status: Status,
  ) {
    super(`${directive} returned ${statusName(status)}`);
  }
}
