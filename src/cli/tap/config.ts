// Turns the flags of `tap` into a configuration, or says what is wrong with them.
import { UserError } from '../../common/errors.js';
import { quote } from '../../common/format.js';
import { type Condition, CONDITIONS } from '../../emulator/conditions.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { refuseAuto } from '../arguments.js';
import type { ProfileFlags } from '../flags.js';
import {
  endpointOf,
  type NetworkAddress,
  serialFlagOf,
  settingsOf,
  type Target,
  targetOf,
} from '../link/target.js';
import { namesNoFile } from '../output/files.js';
import { inputsOf, isInput, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { type FixConfig, fixConfigOf } from './fix-config.js';
import type { TapFlags } from './flags.js';

export interface TapConfig {
  readonly host: NetworkAddress | { readonly type: 'serial'; readonly path: string };
  readonly printer:
    | Target
    | { readonly type: 'y-cable'; readonly path: string }
    | ({ readonly type: 'emulator'; readonly conditions: readonly Condition[] } & ProfileFlags)
    | { readonly type: 'none' };
  readonly settings: PortSettings;
  readonly fix: FixConfig | undefined;
  readonly record: RecordingTarget | undefined;
}

export interface RecordingTarget {
  readonly path: string;
  readonly overwrite: boolean;
  /** With this, `path` names a series of files of at most `size` bytes. */
  readonly rotate?: { readonly size: number; readonly keep: number | undefined };
}

/** A file must hold the largest packet, which has 32 KiB. */
const SMALLEST_FILE = 50e3;

function sizeOf(text: string): number {
  const [, number, unit = ''] = /^(\d+(?:\.\d+)?)([kmg]?)b?$/.exec(text.toLowerCase()) ?? [];
  const size = Math.round(Number(number) * 1000 ** ['', 'k', 'm', 'g'].indexOf(unit));
  if (size >= SMALLEST_FILE) return size;
  throw new UserError(`--rotate ${quote(text)} will not do. Give a size of 50k or more, such as 50M or 1G.`);
}

function recordingOf({
  record: path,
  overwrite = false,
  rotate,
  keep,
}: TapFlags): RecordingTarget | undefined {
  if (keep !== undefined && rotate === undefined) throw new UserError('--keep goes with --rotate SIZE.');
  if (keep === 0) throw new UserError('--keep counts the file that is being written. Give 1 or more.');
  if (path === undefined) {
    if (!overwrite && rotate === undefined) return undefined;
    throw new UserError(`--${overwrite ? 'overwrite' : 'rotate'} goes with --record FILE.`);
  }
  if (namesNoFile(path))
    throw new UserError('--record needs a file. Another program can follow it as it grows.');
  return { path, overwrite, ...(rotate !== undefined && { rotate: { size: sizeOf(rotate), keep } }) };
}

function hostOf({ listen, serial }: TapFlags): TapConfig['host'] {
  if (listen !== undefined && serial === undefined) return endpointOf('--listen', listen, 0);
  if (serial !== undefined && listen === undefined) return { type: 'serial', path: serial };
  throw new UserError(
    listen === undefined
      ? 'say where the host is: --listen PORT or --serial PATH. "tap --help" has examples.'
      : "--listen and --serial both say where the host is. Give one, and the printer's port with --to.",
  );
}

function printerOf(flags: TapFlags): TapConfig['printer'] {
  const { to, emulate, replies, profile, profileDb, codePage, twoByte } = flags;
  const given = Object.entries({ to, emulate, replies }).filter(([, value]) => value !== undefined);
  if (given.length > 1)
    throw new UserError(`--${given[0]?.[0]} and --${given[1]?.[0]} both say where the printer is. Give one.`);
  const conditions = CONDITIONS.filter(({ name }) => flags[name]);
  if (emulate) {
    refuseAuto(profile, 'the emulator');
    const names = conditions.map(({ name }) => name);
    return { type: 'emulator', conditions: names, profile, profileDb, codePage, twoByte };
  }
  if (conditions[0])
    throw new UserError(`--${conditions[0].flag} is a state of the emulator. Add --emulate.`);
  if (replies === undefined) return to === undefined ? { type: 'none' } : targetOf(to);
  if (flags.serial === undefined)
    throw new UserError("--replies is the second port of a Y-cable. Give the host's side with --serial.");
  return { type: 'y-cable', path: replies };
}

export function configOf(flags: TapFlags): TapConfig {
  const [host, printer] = [hostOf(flags), printerOf(flags)];
  const serialFlag = serialFlagOf(flags);
  if (serialFlag && !('path' in host || 'path' in printer))
    throw new UserError(`--${serialFlag} is for a serial port, and this tap has none. Leave it out.`);
  if ('path' in host && 'path' in printer && host.path === printer.path)
    throw new UserError(`${host.path} is given for both the host and the printer. Each needs its own port.`);
  return { host, printer, settings: settingsOf(flags), fix: fixConfigOf(flags), record: recordingOf(flags) };
}

/** A series replaces no file, so it needs no --overwrite. */
export function refuseToRecordOver(flags: TapFlags): void {
  const { record: path, rotate, overwrite } = flags;
  if (path === undefined || rotate !== undefined) return;
  const inputs = inputsOf(undefined, flags);
  refuseToOverwrite(path, { kind: 'recording', inputs, overwrite });
  // A tap's --overwrite is often there by habit, for the last run's recording.
  if (isInput(path, inputs)) tell(`${path} is an input of this command, and the recording will replace it.`);
}
