// Forwards between the host and the printer, and records the traffic, as the tap's configuration says.
import { loadProfile } from '../../analysis/profiles.js';
import { plural } from '../../common/format.js';
import { Emulator } from '../../emulator/emulator.js';
import { unfiltered } from '../../sources/live/host-filter.js';
import { serveHosts } from '../../sources/live/network-hosts.js';
import { listen } from '../../sources/live/network.js';
import { listeningTo, type PrinterConnector } from '../../sources/live/printer-link.js';
import type { Recorder } from '../../sources/live/recorder.js';
import { serveSerialHost } from '../../sources/live/serial/host.js';
import { SerialLine } from '../../sources/live/serial/line.js';
import { passModemLines } from '../../sources/live/serial/modem-lines.js';
import { Shutdown } from '../../sources/live/shutdown.js';
import { Wire, type WireEvent } from '../../sources/live/wire.js';
import { type OpenPrinter, openPrinter } from '../link/open-printer.js';
import { describe, refuseLoop } from './describe.js';
import type { ForwarderState, TapInfo } from './messages.js';
import type { TapConfig } from './config.js';
import { checkTarget, openTarget, record } from './recording.js';
import { virtualPrinter } from './virtual-printer.js';

const SLOW_STOP_MS = 1500;

export interface ForwarderListener {
  readonly event: (event: WireEvent) => void;
  readonly notice: (text: string) => void;
  /** Called when `Forwarder.state` may have changed. */
  readonly changed: () => void;
}

export class Forwarder {
  emulator: Emulator | undefined;
  private readonly wire: Wire;
  private readonly lines: SerialLine[] = [];
  private readonly shutdown = new Shutdown();
  private printer: OpenPrinter | undefined;
  private serving: Promise<void> | undefined;
  private stopping: Promise<number> | undefined;
  private undelivered = 0;
  private recorder: Recorder | undefined;
  private recording = '';
  /** The events that came while the recording was still being opened. */
  private earlyEvents: WireEvent[] | undefined = [];
  private isPrinterUnreachable = false;

  constructor(
    private readonly config: TapConfig,
    private readonly listener: ForwarderListener,
  ) {
    this.wire = new Wire((event) => {
      if (event.type === 'cut off' && this.shutdown.begun.aborted)
        this.undelivered += event.undelivered.length + event.unconfirmed;
      this.earlyEvents?.push(event);
      this.recorder?.add(event);
      listener.event(event);
    });
  }

  get state(): ForwarderState {
    const { connections } = this.wire;
    const parts = [
      this.config.host.type === 'network' &&
        (connections ? plural(connections, 'connection') : 'no connection'),
      ...this.lines.map(({ path, port }) => `${path} ${port ? 'open' : 'unplugged'}`),
      this.isPrinterUnreachable && 'printer unreachable',
      this.recording,
    ];
    return { text: parts.filter(Boolean).join(', '), conditions: [...(this.emulator?.conditions ?? [])] };
  }

  async start(): Promise<TapInfo> {
    const { config, listener } = this;
    if (config.record) checkTarget(config.record);
    refuseLoop(config);
    const ready = describe(
      {
        ...config,
        host: await this.serveHost(this.trackReachability(await this.openPrinter())),
      },
      this.printer?.device !== undefined,
    );
    // The file is opened last, so that a tap that cannot start neither creates nor replaces one.
    if (config.record) {
      const stopped = () => (this.recording = 'recording stopped');
      this.recorder = record(await openTarget(config.record), config.record.path, ready, {
        ...listener,
        stopped,
      });
      this.recording = 'recording';
      for (const event of this.earlyEvents ?? []) this.recorder.add(event);
    }
    this.earlyEvents = undefined;
    return ready;
  }

  /**
   * Finishes the jobs in hand and the recording. A second call gives up on those jobs. Resolves with the number of
   * bytes that were not delivered on the way out.
   */
  stop(): Promise<number> {
    if (this.stopping) this.shutdown.giveUp();
    return (this.stopping ??= this.finish());
  }

  private async finish(): Promise<number> {
    const text = 'Stopping once the printer has the jobs in hand. Stop the tap again to give up on them.';
    const slow = setTimeout(() => this.listener.notice(text), SLOW_STOP_MS);
    this.shutdown.begin();
    await this.serving;
    clearTimeout(slow);
    this.shutdown.giveUp();
    this.printer?.close();
    for (const line of this.lines) line.close();
    await this.recorder?.close();
    return this.undelivered;
  }

  private async openPrinter(): Promise<PrinterConnector> {
    const { printer, settings, host } = this.config;
    if (printer.type === 'emulator') {
      const profile = await loadProfile(printer.profile, printer);
      this.emulator = new Emulator(profile, printer.conditions, this.listener.changed);
    }
    if (printer.type === 'emulator' || printer.type === 'none')
      return virtualPrinter(this.emulator, host.type === 'serial');
    const target = printer.type === 'y-cable' ? { ...printer, type: 'serial' as const } : printer;
    const opened = (this.printer = await openPrinter(target, settings, this.listener.notice));
    if (opened.line) this.lines.push(opened.line);
    // The port stays paused until the host's is open, because its bytes would have nowhere to go.
    opened.line?.setPaused(host.type === 'serial');
    return printer.type === 'y-cable' ? listeningTo(opened) : opened;
  }

  private trackReachability(printer: PrinterConnector): PrinterConnector {
    const note = (isUnreachable: boolean) => (this.isPrinterUnreachable = isUnreachable);
    return {
      connect() {
        const link = printer.connect();
        link.then(
          () => note(false),
          () => note(true),
        );
        return link;
      },
    };
  }

  /**
   * Starts serving the host. Returns the address that is listened on, with any port that the system chose.
   */
  private async serveHost(printer: PrinterConnector): Promise<TapConfig['host']> {
    const { config, wire, shutdown } = this;
    const { host, settings } = config;
    const { notice } = this.listener;
    const filter = config.fix
      ? await (await import('./fix-thread.js')).startFixing(config.fix, config, notice)
      : unfiltered;
    const tap = { wire, shutdown, filter, notice };
    const printerLine = this.printer?.line;
    if (host.type === 'network') {
      const { server, bound } = await listen(host);
      this.serving = serveHosts(server, printer, { ...tap, flow: printerLine?.flow });
      return { type: 'network', address: bound.address, port: bound.port };
    }
    const line = new SerialLine(host.path, { settings, isPrinter: false, notice });
    line.setPaused(true);
    await line.open();
    this.lines.push(line);
    const isPassive = config.printer.type === 'y-cable';
    this.serving = serveSerialHost(line, printer, { ...tap, isPassive, isPrinterSerial: !!printerLine });
    if (printerLine && !isPassive) {
      void passModemLines([line, printerLine], {
        systemDrivesRts: settings.flow === 'rtscts',
        signal: shutdown.givenUp,
        onNoModemLines: (path) => notice(`${path} has no modem lines, so DTR and RTS are not passed on.`),
      });
    }
    return host;
  }
}
