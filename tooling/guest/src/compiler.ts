import { findPrefix, fingerprint, openToolchain } from "@rtems/classic/node/internal";
import { type TargetName, targets } from "./targets.ts";

export interface GuestBuild {
  /** Paths of C, assembly and object files. */
  readonly sources: readonly string[];
  readonly output: string;
  /** For GCC, after the target's own. The default is `-O2`. */
  readonly flags?: readonly string[];
}

export interface GuestCompiler {
  /** Changes whenever the compiler, the runtime or the target's flags do. */
  readonly fingerprint: string;
  /** Changes with the compiler and its flags alone, so objects outlast a change in the runtime's code. */
  objectFingerprint(): Promise<string>;
  /** With `-c` among the flags, the output is an object. */
  build(guest: GuestBuild): Promise<void>;
}

export function hasGuestCompiler(target: TargetName): boolean {
  return findPrefix(targets[target].multilib) !== undefined;
}

/** Builds one executable. Throws `NotInstalledError`, naming the package, if there is no cross compiler. */
export async function buildGuest(target: TargetName, guest: GuestBuild): Promise<void> {
  await (await guestCompiler(target)).build(guest);
}

/** For many builds: finds the cross compiler once. The first build puts the runtime into the cache. */
export async function guestCompiler(name: TargetName): Promise<GuestCompiler> {
  const toolchain = await openToolchain(targets[name]);
  return {
    fingerprint: toolchain.fingerprint,
    // GCC answers with its version and the whole command that it would run.
    objectFingerprint: async () => fingerprint([await toolchain.compile(["-###", "-S", "-xc", "-"])]),
    async build({ sources, output, flags = ["-O2"] }: GuestBuild): Promise<void> {
      await toolchain[flags.includes("-c") ? "compile" : "link"]([...flags, ...sources, "-o", output]);
    },
  };
}
