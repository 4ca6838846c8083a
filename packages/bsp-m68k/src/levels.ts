/** The level that the processor's mask cannot hold off. It is also the highest. */
export const NON_MASKABLE_LEVEL = 7;
