// Forwards between the host and the printer, and records the traffic, as the tap's configuration says.
import { loadProfile } from '../../analysis/profiles.js';
import { plural } from '../../common/format.js';
import { Emulator } from '../../emulator/emulator.js';
import { listen, networkPrinter, serveHosts } from '../../sources/live/network.js';
import type { Recorder } from '../../sources/live/recorder.js';
import type { PrinterConnector } from '../../sources/live/relay.js';
import { serveSerialHost } from '../../sources/live/serial/host.js';
import { SerialLine } from '../../sources/live/serial/line.js';
import { passModemLines } from '../../sources/live/serial/modem-lines.js';
import { SerialPrinter } from '../../sources/live/serial/printer.js';
import { Wire, type WireEvent } from '../../sources/live/wire.js';
import { describe, refuseLoop } from './describe.js';
import type { ForwarderState, TapInfo } from './messages.js';
import type { TapConfig } from './config.js';
import { checkTarget, openTarget, record } from './recording.js';
import { virtualPrinter } from './virtual-printer.js';

export interface ForwarderListener {
  readonly event: (event: WireEvent) => void;
  readonly notice: (text: string) => void;
  /** Called when `Forwarder.state` may have changed. */
  readonly changed: () => void;
}

export class Forwarder {
  emulator: Emulator | undefined;
  private readonly wire: Wire;
  private readonly ports: SerialLine[] = [];
  private readonly controller = new AbortController();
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
      if (this.controller.signal.aborted) return;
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
      ...this.ports.map(({ path, port }) => `${path} ${port ? 'open' : 'unplugged'}`),
      this.isPrinterUnreachable && 'printer unreachable',
      this.recording,
    ];
    return { text: parts.filter(Boolean).join(', '), conditions: [...(this.emulator?.conditions ?? [])] };
  }

  async start(): Promise<TapInfo> {
    const { config, listener } = this;
    if (config.record) checkTarget(config.record);
    refuseLoop(config);
    const ready = describe({
      ...config,
      host: await this.serveHost(this.trackReachability(await this.openPrinter())),
    });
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

  /** Stops taking traffic in, and finishes the recording. Connections end with the process. */
  async stop(): Promise<number> {
    this.controller.abort();
    for (const port of this.ports) port.close();
    await this.recorder?.close();
    return 0;
  }

  private async openPort(path: string, isPrinter: boolean): Promise<SerialLine> {
    const { settings } = this.config;
    const port = new SerialLine(path, { settings, isPrinter, notice: this.listener.notice });
    // The port stays paused until the other end is open, because its bytes would have nowhere to go.
    port.setPaused(this.config.host.type === 'serial');
    await port.open();
    this.ports.push(port);
    return port;
  }

  private async openPrinter(): Promise<PrinterConnector> {
    const { printer } = this.config;
    if (printer.type === 'network') return networkPrinter(printer);
    if ('path' in printer)
      return new SerialPrinter(await this.openPort(printer.path, true), this.listener.notice);
    if (printer.type === 'emulator') {
      const profile = await loadProfile(printer.profile, printer);
      this.emulator = new Emulator(profile, printer.conditions, this.listener.changed);
    }
    return virtualPrinter(this.emulator, this.config.host.type === 'serial');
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
    const { config, wire } = this;
    const { notice } = this.listener;
    const { signal } = this.controller;
    if (config.host.type === 'network') {
      const { server, bound } = await listen(config.host, signal);
      serveHosts(server, printer, wire, notice);
      return { type: 'network', address: bound.address, port: bound.port };
    }
    const [other] = this.ports;
    const port = await this.openPort(config.host.path, false);
    const isPassive = config.printer.type === 'y-cable';
    void serveSerialHost(port, printer, wire, { isPassive, notice, signal });
    if (other && !isPassive) {
      const onNoModemLines = (path: string) =>
        notice(`${path} has no modem lines, so DTR and RTS are not passed on.`);
      void passModemLines([port, other], {
        systemDrivesRts: config.settings.flow === 'rtscts',
        signal,
        onNoModemLines,
      });
    }
    return config.host;
  }
}
