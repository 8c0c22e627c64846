import { parentPort, workerData } from 'node:worker_threads';
import { Channel } from './channel';
import type { Host, ServiceOptions } from './protocol';
import { Service } from './service';

if (parentPort) {
  const channel: Channel<Host> = new Channel<Host>(parentPort, () => service);
  const service: Service = new Service(channel.remote, workerData as ServiceOptions);
}
