import { m68k } from "@rtems/cpu-m68k";
import { type Board, defineBoard, ram, rom } from "@rtems/machine";
import { CONFIGURATION, CONFIGURATION_OFFSET } from "./board-identity.ts";
import { bug167 } from "./bug.ts";
import { cd2401 } from "./cd2401.ts";
import { memc040 } from "./memc040.ts";
import { mk48t08 } from "./mk48t08.ts";
import { PccSource, pccchip2 } from "./pccchip2.ts";
import { vmechip2 } from "./vmechip2.ts";

const SRAM = 0xffe0_0000;
const NVRAM = 0xfffc_0000;
/** 167Bug's terminal is on the first port and RTEMS's on the second, so both are the console. */
const PORTS = ["console", "console", "tty2", "tty3"] as const;

/** The board of RTEMS's `mvme167` BSP. */
export const mvme167: Board = defineBoard({
  name: "mvme167",
  description: "Motorola's MVME167 VMEbus computer, 68040, with 167Bug",
  cpu: m68k({ model: "mc68040", clock: "25MHz" }),
  memory: [
    ram({ at: 0x0000_0000, size: "32MiB" }),
    rom({ at: 0xff80_0000, size: "4MiB" }),
    ram({ name: "sram", at: SRAM, size: "128KiB" }),
  ],
  devices: {
    pccchip2: pccchip2({ at: 0xfff4_2000 }),
    vmechip2: vmechip2({ at: 0xfff4_0000 }),
    memc040: memc040({ at: 0xfff4_3000 }),
    cd2401: cd2401({
      at: 0xfff4_5000,
      transmitIrq: PccSource.transmit,
      receiveIrq: PccSource.receive,
      ports: PORTS,
    }),
    nvram: mk48t08({ at: NVRAM, contents: { [CONFIGURATION_OFFSET]: CONFIGURATION } }),
  },
  firmware: bug167({ at: SRAM, nvram: NVRAM, ports: PORTS }),
});
