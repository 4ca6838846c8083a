export { exitPort } from "./gen68k/exit-port.ts";
export { gen68k } from "./gen68k/gen68k.ts";
export { plainInterruptController } from "./gen68k/interrupts.ts";
export { plainTimer } from "./gen68k/timer.ts";
export { plainUart } from "./gen68k/uart.ts";
