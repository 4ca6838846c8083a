export const ExitStatus = { success: 0, failure: 1, badInput: 2, timeLimit: 124, interrupted: 130 } as const;

/** Ends the command with one line of explanation. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly status: number = ExitStatus.badInput,
  ) {
    super(message);
  }
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a directory",
  EACCES: "permission was denied",
  EPIPE: "the pipe was closed",
  ENOSPC: "the disk is full",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GiB",
};

export function describeSystemError(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return SYSTEM_ERRORS[code] ?? message;
}
