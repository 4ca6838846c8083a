import { describe } from "vitest";
import { M68K_TARGETS } from "../src/targets.ts";
import { descriptionOf } from "./m68k-description.ts";
import { rigFor } from "./port-suite/rig.ts";
import { validatePort } from "./port-suite/suite.ts";

describe.each(M68K_TARGETS)("$name", (target) => validatePort(rigFor(target), descriptionOf(target.support)));
