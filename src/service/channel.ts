import { Malformed, NoEntries, Refusal } from '../core/engine/limits';
import { messageOf } from '../core/text/display';
import { errorCode } from '../workspace/disk/file-system';
import { Cancelled } from '../workspace/task';

export interface Port {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (message: Message) => void): unknown;
}

/** The errors that keep their class on the way, the narrowest first. */
const SORTS = [Malformed, NoEntries, Refusal, Cancelled, Error] as const;

interface Failure {
  /** An index of `SORTS`. */
  readonly sort: number;
  readonly message: string;
  readonly code?: string;
}

type Message =
  | { readonly id: number; readonly method: string; readonly args: unknown[] }
  | { readonly id: number; readonly result?: unknown; readonly failure?: Failure };

/** The other side's methods, as they look from here. */
export type Remote<T> = {
  readonly [K in keyof T]: T[K] extends (...args: infer A) => infer R ? (...args: A) => Promise<Awaited<R>> : never;
};

/** Lets two threads call each other's methods. */
export class Channel<Other> {
  readonly remote: Remote<Other>;
  private readonly waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  private lastId = 0;

  constructor(
    private readonly port: Port,
    own: () => object,
  ) {
    const handler = {
      get:
        (_: object, method: string) =>
        (...args: unknown[]): Promise<unknown> =>
          this.call(method, args),
    };
    this.remote = new Proxy({}, handler) as Remote<Other>;
    port.on('message', (message) => void ('method' in message ? this.serve(own(), message) : this.settle(message)));
  }

  get busy(): boolean {
    return this.waiting.size > 0;
  }

  /** Fails every call that is still waiting. */
  close(error: Error): void {
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }

  private call(method: string, args: unknown[]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.waiting.set(++this.lastId, { resolve, reject });
      this.port.postMessage({ id: this.lastId, method, args });
    });
  }

  private async serve(own: object, { id, method, args }: Extract<Message, { method: string }>): Promise<void> {
    try {
      this.port.postMessage({
        id,
        result: await (own as Record<string, (...given: unknown[]) => unknown>)[method](...args),
      });
    } catch (error) {
      const sort = SORTS.findIndex((each) => error instanceof each);
      this.port.postMessage({ id, failure: { sort, message: messageOf(error), code: errorCode(error) } });
    }
  }

  private settle({ id, result, failure }: Exclude<Message, { method: string }>): void {
    const call = this.waiting.get(id);
    this.waiting.delete(id);
    if (!failure) return call?.resolve(result);
    const Sort = SORTS[failure.sort] ?? Error;
    call?.reject(Object.assign(new Sort(failure.message), { code: failure.code }));
  }
}
