// An extension that only the browser tests install. It runs what driver.ts sends it, and answers with the outcome.
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import * as vscode from 'vscode';

export function activate() {
  const socket = connect(Number(process.env.IGNORELENS_DRIVER_PORT), '127.0.0.1');
  createInterface({ input: socket }).on('line', async (line) => {
    const { id, source, args } = JSON.parse(line);
    const answer = (outcome: object) => socket.write(`${JSON.stringify({ id, ...outcome })}\n`);
    try {
      answer({ value: await new Function(`return ${source}`)()(vscode, ...args) });
    } catch (error) {
      answer({ error: String(error.stack ?? error) });
    }
  });
}
