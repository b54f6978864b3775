// The printer on the bench, and the recording of all that passes to and from it.
import { UserError } from '../../common/errors.js';
import { nameOf } from '../../sources/live/addresses.js';
import type { LiveOptions } from '../../sources/live/live-capture.js';
import type { PrinterConnector, PrinterLink } from '../../sources/live/printer-link.js';
import type { Recorder } from '../../sources/live/recorder.js';
import { PLACEHOLDER_ADDRESSES } from '../../sources/live/segmenter.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { Wire, type WireEvent } from '../../sources/live/wire.js';
import { type OpenPrinter, openPrinter } from '../link/open-printer.js';
import { refuseSerialFlags, settingsOf, type Target, targetOf } from '../link/target.js';
import { namesNoFile } from '../output/files.js';
import { type Inputs, refuseToOverwrite } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { openTarget, record } from '../tap/recording.js';
import type { BenchFlags } from './flags.js';

export interface BenchConfig<Flags extends BenchFlags = BenchFlags> {
  readonly target: Target;
  readonly settings: PortSettings;
  readonly flags: Flags;
}

export class PrinterUnreachable extends UserError {}

function unreachable(error: unknown): never {
  throw error instanceof UserError ? new PrinterUnreachable(error.message) : error;
}

/** Checks the flags, before any of the `inputs` is read. */
export function benchConfigOf<Flags extends BenchFlags>(flags: Flags, inputs: Inputs): BenchConfig<Flags> {
  const { to, record: path, overwrite = false } = flags;
  if (!to)
    throw new UserError('no printer. Add --to HOST:PORT, or --to PATH for a serial port or a device file.');
  if (path !== undefined) {
    if (namesNoFile(path)) throw new UserError('--record needs a file.');
    refuseToOverwrite(path, { kind: 'recording', inputs, overwrite });
  }
  return { target: targetOf(to), settings: settingsOf(flags), flags };
}

export class Bench implements PrinterConnector {
  readonly name: string;
  readonly live: LiveOptions;
  /** Hears all that is recorded. */
  listener: ((event: WireEvent) => void) | undefined;
  private recorder: Recorder | undefined;
  readonly wire = new Wire((event) => {
    this.recorder?.add(event);
    this.listener?.(event);
  });

  private constructor(
    readonly printer: OpenPrinter,
    private readonly config: BenchConfig,
  ) {
    const { target } = config;
    this.name = target.type === 'network' ? nameOf(target) : target.path;
    const topology = {
      printer: { address: PLACEHOLDER_ADDRESSES.IPv4.printer, port: 9100 },
      twoWay: !printer.device?.isOneWay,
    };
    this.live = { topology, label: `Sent to ${this.name}`, isSerial: false };
  }

  /** Holds the printer's port for as long as `work` takes. */
  static async use<T>(config: BenchConfig, work: (bench: Bench) => Promise<T>): Promise<T> {
    // A port's notices are for a tap, which goes on. Here the link fails, and says why.
    const printer = await openPrinter(config.target, config.settings, () => undefined).catch(unreachable);
    const bench = new Bench(printer, config);
    try {
      if (!printer.line) refuseSerialFlags(config.flags);
      return await work(bench);
    } finally {
      printer.close();
      await bench.recorder?.close();
    }
  }

  /** The recording begins here, so that a printer that is out of reach neither creates nor replaces one. */
  async connect(): Promise<PrinterLink> {
    const link = await this.printer.connect().catch(unreachable);
    link.replies.on('error', () => undefined);
    try {
      this.recorder ??= await this.startRecording();
      return link;
    } catch (error) {
      link.destroy();
      throw error;
    }
  }

  private async startRecording(): Promise<Recorder | undefined> {
    const { record: path, overwrite = false } = this.config.flags;
    if (path === undefined) return undefined;
    return record(await openTarget({ path, overwrite }), path, this.live, {
      notice: tell,
      stopped: () => undefined,
    });
  }
}
