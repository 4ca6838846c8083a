import type { GuestFiles } from "@rtems/score";

const guest = (path: string): URL => new URL(`../guest/${path}`, import.meta.url);

/** It needs only what its `<platform.h>` lists. */
export const C_LIBRARY: GuestFiles = {
  includes: [guest("libc/include")],
  libraries: [guest("libc"), guest("libc/compiler")],
};

/** `<rtems.h>`, and the C that stands on the gates. */
export const CLASSIC_API: GuestFiles = { includes: [guest("include")], libraries: [guest("library")] };
