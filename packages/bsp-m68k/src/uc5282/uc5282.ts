import { m68k } from "@rtems/cpu-m68k";
import { type Board, defineBoard, ram, rom } from "@rtems/machine";
import { ucBootloader } from "./bootloader.ts";
import { mcf5282DmaTimer } from "./dma-timer.ts";
import { mcf5282EdgePort } from "./edge-port.ts";
import { mcf5282Intc } from "./intc.ts";
import { mcf5282Pit } from "./pit.ts";
import { mcf5282Ports } from "./ports.ts";
import { mcf5282Clock, mcf5282ResetController, mcf5282SystemControl } from "./system.ts";
import { mcf5282Uart } from "./uart.ts";
import { mcf5282Watchdog } from "./watchdog.ts";

const IPSBAR = 0x4000_0000;
const BOOTLOADER = 0xf000_0000;

/** The first line of each kind of module. */
export const Mcf5282Line = { uart: 13, dmaTimer: 19, pit: 55 } as const;

/** The board of RTEMS's `uC5282` BSP. */
export const uC5282: Board = defineBoard({
  name: "uC5282",
  description: "Arcturus's uCDIMM, ColdFire MCF5282, with uCbootloader",
  cpu: m68k({ model: "mcf5282", clock: "64MHz" }),
  memory: [
    ram({ at: 0x0000_0000, size: "16MiB" }),
    rom({ name: "flash", at: 0x1000_0000, size: "4MiB" }),
    ram({ name: "sram", at: 0x2000_0000, size: "64KiB" }),
    rom({ name: "bootloader", at: BOOTLOADER, size: "512KiB" }),
  ],
  devices: {
    systemControl: mcf5282SystemControl({ at: IPSBAR }),
    console: mcf5282Uart({ at: IPSBAR + 0x200, irq: Mcf5282Line.uart, keepsTransmitting: true }),
    uart1: mcf5282Uart({ at: IPSBAR + 0x240, irq: Mcf5282Line.uart + 1 }),
    uart2: mcf5282Uart({ at: IPSBAR + 0x280, irq: Mcf5282Line.uart + 2 }),
    dtim0: mcf5282DmaTimer({ at: IPSBAR + 0x400, irq: Mcf5282Line.dmaTimer }),
    dtim1: mcf5282DmaTimer({ at: IPSBAR + 0x440, irq: Mcf5282Line.dmaTimer + 1 }),
    dtim2: mcf5282DmaTimer({ at: IPSBAR + 0x480, irq: Mcf5282Line.dmaTimer + 2 }),
    dtim3: mcf5282DmaTimer({ at: IPSBAR + 0x4c0, irq: Mcf5282Line.dmaTimer + 3 }),
    intc0: mcf5282Intc({ at: IPSBAR + 0xc00, controller: 0 }),
    intc1: mcf5282Intc({ at: IPSBAR + 0xd00, controller: 1 }),
    ports: mcf5282Ports({ at: IPSBAR + 0x10_0000 }),
    reset: mcf5282ResetController({ at: IPSBAR + 0x11_0000 }),
    clock: mcf5282Clock({ at: IPSBAR + 0x12_0000 }),
    edgePort: mcf5282EdgePort({ at: IPSBAR + 0x13_0000 }),
    watchdog: mcf5282Watchdog({ at: IPSBAR + 0x14_0000 }),
    pit0: mcf5282Pit({ at: IPSBAR + 0x15_0000, irq: Mcf5282Line.pit }),
    pit1: mcf5282Pit({ at: IPSBAR + 0x16_0000, irq: Mcf5282Line.pit + 1 }),
    pit2: mcf5282Pit({ at: IPSBAR + 0x17_0000, irq: Mcf5282Line.pit + 2 }),
    pit3: mcf5282Pit({ at: IPSBAR + 0x18_0000, irq: Mcf5282Line.pit + 3 }),
  },
  firmware: ucBootloader({ at: BOOTLOADER }),
});
