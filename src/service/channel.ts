// Remote procedure calls between the extension host and the worker.
import { Malformed, NoEntries, Refusal } from '../core/engine/limits';
import { messageOf } from '../core/text/display';
import { errorCode } from '../workspace/disk/file-system';
import { Cancelled } from '../workspace/task';

interface Port {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (message: Message) => void): unknown;
}

/** The error classes that survive the trip between threads, subclasses first. */
const ERROR_CLASSES = [Malformed, NoEntries, Refusal, Cancelled, Error] as const;

interface Failure {
  /** An index of `ERROR_CLASSES`. */
  readonly classIndex: number;
  readonly message: string;
  readonly code?: string;
}

type Message =
  | { readonly id: number; readonly method: string; readonly args: unknown[] }
  | { readonly id: number; readonly result?: unknown; readonly failure?: Failure };

/** The other thread's methods, each of which returns a promise when called through a channel. */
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
      const classIndex = ERROR_CLASSES.findIndex((each) => error instanceof each);
      this.port.postMessage({ id, failure: { classIndex, message: messageOf(error), code: errorCode(error) } });
    }
  }

  private settle({ id, result, failure }: Exclude<Message, { method: string }>): void {
    const call = this.waiting.get(id);
    this.waiting.delete(id);
    if (!failure) return call?.resolve(result);
    const ErrorClass = ERROR_CLASSES[failure.classIndex] ?? Error;
    call?.reject(Object.assign(new ErrorClass(failure.message), { code: failure.code }));
  }
}
