import type { Routine } from "@rtems/score";
import { Attribute, SCHEDULER_ID } from "../constants.ts";
import type { Barriers } from "../managers/barriers.ts";
import type { MessageQueues, Outgoing } from "../managers/message-queues.ts";
import type { Semaphores } from "../managers/semaphores.ts";
import { type Id, type Name, oneOf, toName, toOptions, toTimeout, u32, type WaitOptions } from "./caller.ts";
import { ObjectDirectives } from "./object-directives.ts";

export interface QueueOrder {
  /** The order in which tasks wait. The default is `fifo`, unless a locking protocol needs `priority`. */
  readonly order?: "fifo" | "priority";
}

export const orderAttribute = ({ order = "fifo" }: QueueOrder): number =>
  oneOf(order, ["fifo", "priority"], "order") === "priority" ? Attribute.priority : 0;

export type SemaphoreOptions = QueueOrder & { /** The default is 1. */ readonly count?: number } & (
    | { readonly kind?: "counting" | "simpleBinary"; readonly protocol?: undefined }
    /** A mutex: it has an owner, who may obtain it again. */
    | { readonly kind: "binary"; readonly protocol?: "inherit" | { readonly ceiling: number } }
  );

const SEMAPHORE_KINDS = {
  counting: 0,
  binary: Attribute.binarySemaphore,
  simpleBinary: Attribute.simpleBinarySemaphore,
};

export class SemaphoreDirectives extends ObjectDirectives<Semaphores> {
  create(name: Name, options: SemaphoreOptions = {}): Routine<Id> {
    const { protocol } = options;
    const kind = oneOf(options.kind ?? "counting", ["counting", "binary", "simpleBinary"], "kind");
    if (typeof protocol === "string" && protocol !== "inherit")
      throw new RangeError(`The protocol must be "inherit" or { ceiling: priority }, not "${protocol}"`);
    const ceiling = typeof protocol === "object" ? u32(protocol.ceiling, "ceiling") : 0;
    let attributes =
      SEMAPHORE_KINDS[kind] | orderAttribute({ order: options.order ?? (protocol ? "priority" : "fifo") });
    if (protocol !== undefined)
      attributes |= protocol === "inherit" ? Attribute.inheritPriority : Attribute.priorityCeiling;
    return this.get("create", (id) =>
      this.manager.create(toName(name), u32(options.count ?? 1, "count"), attributes, ceiling, id),
    );
  }

  obtain(id: Id, options: WaitOptions = {}): Routine {
    return this.run("obtain", () => this.manager.obtain(id, toOptions(options), toTimeout(options)));
  }

  release(id: Id): Routine {
    return this.run("release", () => this.manager.release(id));
  }

  flush(id: Id): Routine {
    return this.run("flush", () => this.manager.flush(id));
  }

  /** Sets the ceiling, and returns the one that it had. */
  setPriority(id: Id, ceiling: number): Routine<number> {
    return this.get("set_priority", (old) =>
      this.manager.setPriority(id, SCHEDULER_ID, u32(ceiling, "ceiling"), old),
    );
  }
}

export class BarrierDirectives extends ObjectDirectives<Barriers> {
  /** With `opensAt`, that many arrivals release it. Without, only `release` does. */
  create(name: Name, { opensAt }: { readonly opensAt?: number } = {}): Routine<Id> {
    const attributes = opensAt === undefined ? 0 : Attribute.barrierAutomaticRelease;
    return this.get("create", (id) =>
      this.manager.create(toName(name), attributes, u32(opensAt ?? 0, "number of tasks"), id),
    );
  }

  wait(id: Id, options: Pick<WaitOptions, "timeout"> = {}): Routine {
    return this.run("wait", () => this.manager.wait(id, toTimeout(options)));
  }

  /** Returns how many tasks it released. */
  release(id: Id): Routine<number> {
    return this.get("release", (count) => this.manager.release(id, count));
  }

  getNumberWaiting(id: Id): Routine<number> {
    return this.get("get_number_waiting", (count) => this.manager.getNumberWaiting(id, count));
  }
}

function outgoing(message: Uint8Array): Outgoing {
  if (message?.BYTES_PER_ELEMENT !== 1) throw new TypeError("A message must be a Uint8Array");
  return { size: message.length, copy: () => Uint8Array.from(message) };
}

export class MessageQueueDirectives extends ObjectDirectives<MessageQueues> {
  create(
    name: Name,
    options: QueueOrder & { readonly count: number; readonly maximumSize: number },
  ): Routine<Id> {
    const [count, maximumSize] = [u32(options.count, "count"), u32(options.maximumSize, "maximum size")];
    return this.get("create", (id) =>
      this.manager.create(
        { name: toName(name), count, maximumSize, attributes: orderAttribute(options) },
        id,
      ),
    );
  }

  send(id: Id, message: Uint8Array): Routine {
    return this.run("send", () => this.manager.send(id, outgoing(message), "back"));
  }

  urgent(id: Id, message: Uint8Array): Routine {
    return this.run("urgent", () => this.manager.send(id, outgoing(message), "front"));
  }

  /** Returns how many tasks received it. */
  broadcast(id: Id, message: Uint8Array): Routine<number> {
    return this.get("broadcast", (count) => this.manager.broadcast(id, outgoing(message), count));
  }

  receive(id: Id, options: WaitOptions = {}): Routine<Uint8Array> {
    return this.get("receive", (message) =>
      this.manager.receive(id, toOptions(options), toTimeout(options), message),
    );
  }

  getNumberPending(id: Id): Routine<number> {
    return this.get("get_number_pending", (count) => this.manager.getNumberPending(id, count));
  }

  /** Returns how many messages it dropped. */
  flush(id: Id): Routine<number> {
    return this.get("flush", (count) => this.manager.flush(id, count));
  }
}
