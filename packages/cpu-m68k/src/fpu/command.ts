/** The command word, which follows the first word of a general instruction (MC68881 manual, 4.7.1). */

/** Its top three bits. */
export const Opclass = { registerSource: 0, externalSource: 2, store: 3 } as const;

export const opclassOf = (command: number): number => command >> 13;
/** The source register, or the format of the operand outside the FPU. */
export const specifierOf = (command: number): number => (command >> 10) & 7;
/** The destination register, or the source of a store. */
export const registerOf = (command: number): number => (command >> 7) & 7;
/** The opmode, the offset of a constant, or a k-factor. */
export const extensionOf = (command: number): number => command & 0x7f;

export const isStore = (command: number): boolean => opclassOf(command) === Opclass.store;
