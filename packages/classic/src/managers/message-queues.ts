import { type Routine, Status } from "@rtems/score";
import {
  alignUp,
  type Executive,
  type Identified,
  type StorageArea,
  settle,
  type ThreadQueue,
} from "@rtems/score/internal";
import { Option } from "../constants.ts";
import { deliver, type Limits, Manager, type Out } from "./manager.ts";

/** A message that is fetched only once its size has been accepted. */
export interface Outgoing {
  readonly size: number;
  copy(): Uint8Array;
}

export interface QueueSettings {
  readonly name: number;
  readonly count: number;
  readonly maximumSize: number;
  readonly attributes: number;
}

interface Request {
  message?: Uint8Array;
}

interface MessageQueue extends Identified {
  readonly settings: QueueSettings;
  /** The messages are kept on the host. Their storage is still taken, so that a configuration's limits bite. */
  readonly storage: Pick<StorageArea, "free">;
  readonly messages: Uint8Array[];
  readonly receivers: ThreadQueue<Request>;
}

export class MessageQueues extends Manager<MessageQueue> {
  constructor(executive: Executive, limits: Limits) {
    super(executive, "messageQueue", limits);
  }

  create(settings: QueueSettings, out: Out<number>): Status {
    const { workspace } = this.executive;
    return this.build(settings, out, (size) => {
      const address = workspace.allocate(size);
      return address === undefined ? undefined : { free: () => workspace.free(address) };
    });
  }

  construct(settings: QueueSettings, storage: StorageArea, out: Out<number>): Status {
    return this.build(settings, out, (size) =>
      storage.address !== 0 && storage.size === size ? storage : undefined,
    );
  }

  *delete(id: number): Routine<Status> {
    const queue = this.find(id);
    if (queue === undefined) return Status.INVALID_ID;
    queue.receivers.flush(Status.OBJECT_WAS_DELETED);
    this.close(queue);
    yield* settle(queue.storage.free());
    return Status.SUCCESSFUL;
  }

  send(id: number, message: Outgoing | undefined, place: "back" | "front"): Status {
    if (message === undefined) return Status.INVALID_ADDRESS;
    return this.with(id, ({ settings, messages, receivers }) => {
      if (message.size > settings.maximumSize) return Status.INVALID_SIZE;
      if (receivers.length > 0) handOver(receivers, message);
      else if (messages.length === settings.count) return Status.TOO_MANY;
      else if (place === "back") messages.push(message.copy());
      else messages.unshift(message.copy());
      return Status.SUCCESSFUL;
    });
  }

  broadcast(id: number, message: Outgoing | undefined, count: Out<number>): Status {
    if (message === undefined || count === undefined) return Status.INVALID_ADDRESS;
    return this.with(id, ({ settings, receivers }) => {
      if (message.size > settings.maximumSize) return Status.INVALID_SIZE;
      count(receivers.length);
      while (receivers.length > 0) handOver(receivers, message);
      return Status.SUCCESSFUL;
    });
  }

  *receive(id: number, options: number, ticks: number, out: Out<Uint8Array>): Routine<Status> {
    if (out === undefined) return Status.INVALID_ADDRESS;
    const queue = this.find(id);
    if (queue === undefined) return Status.INVALID_ID;
    const message = queue.messages.shift();
    if (message !== undefined) return deliver(out, message);
    if (options & Option.noWait) return Status.UNSATISFIED;
    const request: Request = {};
    const status = yield* queue.receivers.wait(request, ticks);
    return request.message === undefined ? status : deliver(out, request.message);
  }

  getNumberPending(id: number, count: Out<number>): Status {
    return this.query(id, count, ({ messages }) => messages.length);
  }

  flush(id: number, count: Out<number>): Status {
    return this.query(id, count, ({ messages }) => messages.splice(0).length);
  }

  private build(
    settings: QueueSettings,
    out: Out<number>,
    take: (size: number) => MessageQueue["storage"] | undefined,
  ): Status {
    const { name, count, maximumSize, attributes } = settings;
    const { pointerBytes } = this.executive.memory.model;
    const addressSpace = 2 ** (8 * pointerBytes);
    const bufferSize = alignUp(maximumSize, pointerBytes) + 4 * pointerBytes;
    const invalid = count === 0 ? Status.INVALID_NUMBER : maximumSize === 0 && Status.INVALID_SIZE;
    return this.open(name, out, invalid, (id) => {
      if (bufferSize >= addressSpace) return Status.INVALID_SIZE;
      if (count * bufferSize >= addressSpace) return Status.INVALID_NUMBER;
      const storage = take(count * bufferSize);
      if (storage === undefined) return Status.UNSATISFIED;
      return { id, name, settings, storage, messages: [], receivers: this.queueFor(id, attributes) };
    });
  }
}

function handOver(receivers: ThreadQueue<Request>, message: Outgoing): void {
  if (receivers.first !== undefined) receivers.requestOf(receivers.first).message = message.copy();
  receivers.wakeFirst(Status.SUCCESSFUL);
}
