// How a running tap is found and stopped. It has an entry in the user's folder, and answers on a local
// socket, one JSON object a line. No signal is sent, so a process that has reused a pid is never hit.
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { SocketAddress } from '../../sources/live/wire.js';
import type { TapFiles } from './folder.js';

/** What a tap has to itself. Paths are absolute. */
export interface TapResources {
  readonly listen: SocketAddress | null;
  readonly serialPorts: readonly string[];
  readonly recording: string | null;
}

export interface TapEntry extends TapResources {
  /** The process that forwards. */
  readonly pid: number;
  /** The process that the user started, which may have ended since. */
  readonly startedBy: number;
  /** In ISO 8601. */
  readonly since: string;
  readonly summary: string;
  readonly log: string | null;
}

export type ControlRequest = 'state' | 'stop';

export type ControlReply =
  | { readonly type: 'state'; readonly state: string; readonly hasDisplay: boolean }
  | { readonly type: 'notice'; readonly text: string }
  | { readonly type: 'stopped'; readonly undelivered: number };

export interface ControlledTap {
  state(): { state: string; hasDisplay: boolean };
  stop(isRepeated: boolean): void;
}

const lineOf = (reply: ControlReply) => `${JSON.stringify(reply)}\n`;

export class ControlServer {
  private readonly server = createServer((client) => this.serve(client));
  /** The clients that have asked the tap to stop, and wait to hear how that went. */
  private readonly waiting = new Set<Socket>();
  private stops = 0;
  private remove: (() => void) | undefined;

  constructor(private readonly tap: ControlledTap) {}

  async open(files: TapFiles, entry: TapEntry): Promise<void> {
    await once(this.server.listen(files.control), 'listening');
    this.remove = () => {
      this.server.close();
      rmSync(files.entry, { force: true });
    };
    // The entry comes after the socket, because an entry with no socket is taken for a dead tap's.
    writeFileSync(files.entry, JSON.stringify(entry), { mode: 0o600 });
  }

  notice(text: string): void {
    for (const client of this.waiting)
      if (!client.writableNeedDrain) client.write(lineOf({ type: 'notice', text }));
  }

  /** Removes the entry at once, and resolves when those who wait have been told. */
  async close(undelivered = 0): Promise<void> {
    this.remove?.();
    const last = lineOf({ type: 'stopped', undelivered });
    await Promise.all([...this.waiting].map((client) => new Promise((sent) => client.write(last, sent))));
  }

  private serve(client: Socket): void {
    client.on('error', () => undefined).on('close', () => this.waiting.delete(client));
    createInterface(client)
      .on('error', () => undefined)
      .once('line', (request) => {
        if (request === 'stop') {
          this.waiting.add(client);
          this.tap.stop(++this.stops > 1);
        } else client.end(lineOf({ type: 'state', ...this.tap.state() }));
      });
  }
}
