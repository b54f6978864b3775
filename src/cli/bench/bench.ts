// The printer on the bench, with the listing and the recording of all that passes.
import type { Writable } from 'node:stream';
import type { DecoderOptions } from '../../analysis/decoder.js';
import { UserError } from '../../common/errors.js';
import { nameOf } from '../../sources/live/addresses.js';
import type { PrinterLink } from '../../sources/live/printer-link.js';
import type { Recorder } from '../../sources/live/recorder.js';
import { PLACEHOLDER_ADDRESSES } from '../../sources/live/segmenter.js';
import type { PortSettings } from '../../sources/live/serial/port.js';
import { Wire } from '../../sources/live/wire.js';
import { type OpenPrinter, openPrinter } from '../link/open-printer.js';
import { refuseSerialFlags, settingsOf, type Target, targetOf } from '../link/target.js';
import { onOutputError } from '../output/output-error.js';
import { inputsOf } from '../output/overwrite.js';
import { tell } from '../output/stderr.js';
import { LineWriter } from '../output/stdout.js';
import { Player } from './player.js';
import { checkRecording, startRecording } from './recording.js';
import type { SendFlags } from './send-flags.js';
import { TrafficLog } from './traffic-log.js';

/** A port holds 4 KiB, at up to 12 bits to the byte. */
const PORT_BUFFER_BITS = 4096 * 12;

export interface BenchConfig {
  readonly target: Target;
  readonly settings: PortSettings;
  readonly flags: SendFlags;
}

/** Checks the flags, before the input at `path` is read. */
export function benchConfigOf(path: string | undefined, flags: SendFlags): BenchConfig {
  const { to } = flags;
  if (!to)
    throw new UserError('no printer. Add --to HOST:PORT, or --to PATH for a serial port or a device file.');
  const target = targetOf(to);
  checkRecording(flags, inputsOf(path, flags));
  return { target, settings: settingsOf(flags), flags };
}

export class Bench {
  readonly name: string;
  readonly log: TrafficLog;
  private readonly wire: Wire;
  private readonly live;
  private isOutputLost = false;
  private recorder: Recorder | undefined;

  private constructor(
    private readonly printer: OpenPrinter,
    private readonly config: BenchConfig,
    decoding: DecoderOptions,
    private readonly out: LineWriter,
  ) {
    const { target, flags } = config;
    this.name = target.type === 'network' ? nameOf(target) : target.path;
    const topology = {
      printer: { address: PLACEHOLDER_ADDRESSES.IPv4.printer, port: 9100 },
      twoWay: !printer.device?.isOneWay,
    };
    this.live = { topology, label: `Sent to ${this.name}`, isSerial: false };
    this.log = new TrafficLog(this.out, this.live, { ...decoding, json: flags.json ?? false });
    // A job must not be cut short because the reader of its listing has gone.
    onOutputError(() => (this.isOutputLost = true));
    this.wire = new Wire((event) => {
      this.recorder?.add(event);
      this.log.add(event);
    });
  }

  static async open(
    config: BenchConfig,
    decoding: DecoderOptions,
    listing: Writable = process.stdout,
  ): Promise<Bench> {
    const { target, settings, flags } = config;
    // A port's notices are for a tap, which goes on. Here the job fails, and says why.
    const printer = await openPrinter(target, settings, () => undefined);
    try {
      if (!printer.line) refuseSerialFlags(flags);
      return new Bench(printer, config, decoding, new LineWriter(listing));
    } catch (error) {
      printer.close();
      throw error;
    }
  }

  /** A player for one job. */
  player(signal?: AbortSignal): Player {
    const { printer, config } = this;
    const { pause, wait, timeout } = config.flags;
    return new Player({ connect: () => this.connect() }, this.wire, {
      pause,
      wait,
      timeout,
      signal,
      bufferTime: printer.line ? PORT_BUFFER_BITS / config.settings.baudRate : 0,
      reconnects: config.target.type === 'network',
      owed: () => (printer.device?.isOneWay ? 0 : this.log.owed()),
      isListingBehind: () => !this.isOutputLost && process.stdout.writableNeedDrain,
      onStall: (seconds) =>
        tell(`The printer has taken no data for ${seconds} s. Still trying; Ctrl-C gives up.`),
    });
  }

  async close(): Promise<void> {
    this.printer.close();
    this.log.end();
    this.out.flush();
    await this.recorder?.close();
  }

  /** The recording begins here, so that a printer that is out of reach neither creates nor replaces one. */
  private async connect(): Promise<PrinterLink> {
    const link = await this.printer.connect();
    link.replies.on('error', () => undefined);
    try {
      this.recorder ??= await startRecording(this.config.flags, this.live);
      return link;
    } catch (error) {
      link.destroy();
      throw error;
    }
  }
}
