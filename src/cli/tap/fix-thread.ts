// Joins the live fix to a thread that does its mending, so that this never holds up the forwarder's event loop.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { LiveFix } from '../../analysis/live-fix/index.js';
import type { MendRequest, MendResult } from '../../analysis/live-fix/types.js';
import { warmUp } from '../../analysis/live-fix/warm-up.js';
import { loadProfile } from '../../analysis/profiles.js';
import type { HostFilterFactory } from '../../sources/live/host-filter.js';
import type { TapConfig } from './config.js';
import type { FixConfig } from './fix-config.js';

/** The first says that the thread is ready. Each later one answers a request. */
export type WorkerMessage = MendResult | { readonly failure: string };

/** The build puts this entry point beside the bundle that holds this module. */
const FIX_WORKER = new URL('tap-fixer.js', import.meta.url);
/** A thread that has not answered by then is replaced. */
const STUCK_MS = 15_000;

/** It takes one request at a time. */
export class FixThread {
  private worker: Promise<Worker> | undefined;

  constructor(
    private readonly config: FixConfig,
    private readonly entry = FIX_WORKER,
  ) {}

  start(): Promise<Worker> {
    return (this.worker ??= this.spawn());
  }

  readonly mend = async (request: MendRequest): Promise<MendResult> => {
    const message = await this.ask(request).catch((error: unknown) => {
      this.stop();
      throw error;
    });
    if ('failure' in message) throw new Error(message.failure);
    return message;
  };

  stop(): void {
    this.worker?.then((worker) => worker.terminate()).catch(() => undefined);
    this.worker = undefined;
  }

  private async ask(request: MendRequest): Promise<WorkerMessage> {
    const worker = await this.start();
    // A view would take the whole of its buffer along.
    worker.postMessage({ ...request, bytes: new Uint8Array(request.bytes) });
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), STUCK_MS);
    const answer = once(worker, 'message', { signal: timeout.signal }).finally(() => clearTimeout(timer));
    return (await answer)[0] as WorkerMessage;
  }

  private async spawn(): Promise<Worker> {
    const worker = new Worker(this.entry, { workerData: this.config });
    worker.on('error', () => this.stop());
    await once(worker, 'message');
    return worker;
  }
}

/** Resolves when the thread is ready to mend. It ends with the process. */
export async function startFixing(
  config: FixConfig,
  { host, printer }: TapConfig,
  notice: (text: string) => void,
): Promise<HostFilterFactory> {
  const thread = new FixThread(config);
  const [profile] = await Promise.all([loadProfile(config.profile, config), thread.start()]);
  const isSerialHost = host.type === 'serial';
  const isSerialLine = isSerialHost && printer.type === 'serial';
  const options = { ...config, isSerialHost, isSerialLine, notice, profile, mend: thread.mend };
  await warmUp(options);
  return new LiveFix(options).filter;
}
