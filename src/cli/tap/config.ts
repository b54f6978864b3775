// Turns the flags of `tap` into a configuration, or says what is wrong with them.
import { UserError } from '../../common/errors.js';
import { type Condition, CONDITIONS } from '../../emulator/conditions.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { refuseAuto } from '../arguments.js';
import type { ProfileFlags } from '../flags.js';
import { endpointOf, type NetworkAddress, settingsOf, type Target, targetOf } from '../link/target.js';
import { inputsOf, isInput, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import type { TapFlags } from './flags.js';

export interface TapConfig {
  readonly host: NetworkAddress | { readonly type: 'serial'; readonly path: string };
  readonly printer:
    | Target
    | { readonly type: 'y-cable'; readonly path: string }
    | ({ readonly type: 'emulator'; readonly conditions: readonly Condition[] } & ProfileFlags)
    | { readonly type: 'none' };
  readonly settings: PortSettings;
  readonly record: { readonly path: string; readonly overwrite: boolean } | undefined;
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

function recordingOf(path: string, flags: TapFlags): TapConfig['record'] {
  const [inputs, overwrite] = [inputsOf(undefined, flags), flags.overwrite ?? false];
  refuseToOverwrite(path, { kind: 'recording', inputs, overwrite });
  // A tap's --overwrite is often there by habit, for the last run's recording.
  if (isInput(path, inputs)) tell(`${path} is an input of this command, and the recording will replace it.`);
  return { path, overwrite };
}

export function configOf(flags: TapFlags): TapConfig {
  const [host, printer] = [hostOf(flags), printerOf(flags)];
  const { baud, framing, flow, record, overwrite = false } = flags;
  const serialFlag = Object.entries({ baud, framing, flow }).find(([, value]) => value !== undefined)?.[0];
  if (serialFlag && !('path' in host || 'path' in printer))
    throw new UserError(`--${serialFlag} is for a serial port, and this tap has none. Leave it out.`);
  if ('path' in host && 'path' in printer && host.path === printer.path)
    throw new UserError(`${host.path} is given for both the host and the printer. Each needs its own port.`);
  if (overwrite && record === undefined) throw new UserError('--overwrite goes with --record FILE.');
  if (record !== undefined && /^(-$|$|\/dev\/(std|fd\/))/.test(record))
    throw new UserError('--record needs a file. Another program can follow it as it grows.');
  const recording = record === undefined ? undefined : recordingOf(record, flags);
  return { host, printer, settings: settingsOf(flags), record: recording };
}
