// Lets a browser test set its scene through VS Code's API. Unlike a key or a click, a call says when it is done.
import { EventEmitter, once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type * as vscode from 'vscode';
import { PATIENCE_MS } from './patience';
import { read, ROOT, write } from './project';

const MANIFEST = {
  publisher: 'test',
  name: 'driver',
  version: '1.0.0',
  engines: { vscode: '^1.85.0' },
  main: 'main.js',
  activationEvents: ['onStartupFinished'],
  capabilities: { untrustedWorkspaces: { supported: true } },
};

const patiently = () => ({ signal: AbortSignal.timeout(PATIENCE_MS) });

export class Driver {
  private readonly answers = new EventEmitter();
  private readonly server = createServer((socket) => this.accept(socket));
  /** That of the latest window. */
  private socket: Socket;
  private calls = 0;

  /** It must come before any other extension, as VS Code takes stock of the folder only once. Gives the editor's variables. */
  async install(extensions: string) {
    write(`${extensions}/test.driver-1.0.0`, {
      'package.json': JSON.stringify(MANIFEST),
      'main.js': read(ROOT, 'out/test/support/driver.entry.js'),
    });
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return { IGNORELENS_DRIVER_PORT: String((this.server.address() as AddressInfo).port) };
  }

  /** Resolves when the next window has finished starting. */
  nextWindow = () => once(this.server, 'connection', patiently());

  /** The task is sent as text, so it can use nothing but its arguments. */
  async run<T>(task: (api: typeof vscode, ...args) => T, ...args: unknown[]): Promise<Awaited<T>> {
    const id = String(++this.calls);
    this.socket.write(`${JSON.stringify({ id, source: String(task), args })}\n`);
    const [{ value, error }] = await once(this.answers, id, patiently());
    if (error) throw new Error(error);
    return value;
  }

  stop() {
    this.server.close();
  }

  private accept(socket: Socket) {
    this.socket = socket;
    const lines = createInterface({ input: socket }).on('line', (line) => {
      const answer = JSON.parse(line);
      this.answers.emit(answer.id, answer);
    });
    // A window that is closed breaks its connection off.
    for (const each of [socket, lines]) each.on('error', () => {});
  }
}
