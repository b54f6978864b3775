// Node cannot size a socket's send buffer or ask how full it is. Linux lists that in /proc; see proc_net(5).
import { readFile } from 'node:fs/promises';
import type { Socket } from 'node:net';

/** Some sandboxes leave these empty, so one is believed only once it has listed a socket of ours. */
const believedTables = new Set<string>();

const portOf = (port = 0) => port.toString(16).toUpperCase().padStart(4, '0');

/**
 * Returns a function that tells how many written bytes the peer has not acknowledged. That gives 0 where the system
 * does not tell, and undefined once the connection is gone.
 */
export function sendQueueOf(socket: Socket): () => Promise<number | undefined> {
  if (process.platform !== 'linux') return () => Promise.resolve(0);
  const table = socket.remoteFamily === 'IPv6' ? '/proc/net/tcp6' : '/proc/net/tcp';
  const row = new RegExp(`:${portOf(socket.localPort)} \\w+:${portOf(socket.remotePort)} \\w\\w (\\w+):`);
  const read = async () => {
    const queued = row.exec(await readFile(table, 'latin1').catch(() => ''))?.[1];
    if (queued === undefined) return believedTables.has(table) ? undefined : 0;
    believedTables.add(table);
    return parseInt(queued, 16);
  };
  if (!believedTables.has(table)) void read();
  return read;
}
