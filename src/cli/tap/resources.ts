// The ports and the recording that a tap takes, and whether another tap has them.
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { UserError } from '../../common/errors.js';
import type { SocketAddress } from '../../sources/live/wire.js';
import type { TapConfig } from './config.js';
import type { TapEntry, TapResources } from './control.js';
import { isWildcard } from './describe.js';
import { localTime } from './log.js';

const stopCommand = (pid: number) => `"escpos-inspect tap --stop ${pid}"`;

/** Tells the user of a tap that is out of sight. One with no log has no entry either. */
export const goesOn = ({ pid, log }: TapEntry): string =>
  log === null
    ? `The tap goes on as process ${pid}. To stop it, end that process.`
    : `The tap goes on. Stop it with ${stopCommand(pid)}. Its log is ${log}.`;

/** A port has several names, such as those in /dev/serial/by-id. */
function portName(path: string): string {
  if (process.platform === 'win32') return path.replace('\\\\.\\', '').toUpperCase();
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

export const resourcesOf = ({ host, printer, record }: TapConfig): TapResources => ({
  listen: host.type === 'network' ? { address: host.address, port: host.port } : null,
  serialPorts: [host, printer].flatMap((end) => ('path' in end ? [portName(end.path)] : [])),
  recording: record ? resolve(record.path) : null,
});

function overlap(wanted: SocketAddress, taken: SocketAddress): boolean {
  const addresses = wanted.address === 'localhost' ? ['127.0.0.1', '::1'] : [wanted.address];
  return (
    wanted.port === taken.port &&
    (addresses.includes(taken.address) || isWildcard(wanted.address) || isWildcard(taken.address))
  );
}

function shared({ listen, serialPorts, recording }: TapResources, other: TapResources): string | undefined {
  if (listen && other.listen && overlap(listen, other.listen)) return `port ${listen.port}`;
  if (recording !== null && recording === other.recording && !recording.startsWith('/dev/')) return recording;
  return serialPorts.find((path) => other.serialPorts.includes(path));
}

export function refuseTaken(wanted: TapResources, others: readonly { entry: TapEntry }[]): void {
  for (const { entry: other } of others) {
    const taken = shared(wanted, other);
    if (taken !== undefined)
      throw new UserError(
        `another tap has been using ${taken} since ${localTime(new Date(other.since))} (${other.summary}). Stop it with ${stopCommand(other.pid)}.`,
      );
  }
}
