import type { Gap, LineSettings, Time } from '../../../common/traffic.js';
import { setLine } from '../../line-settings.js';
import type { Capture } from '../../streams/capture.js';
import type { Channel } from '../../streams/channel.js';
import { u8 } from '../link.js';
import { ControlPipe, type SetupPacket } from './control.js';
import {
  CDC_CONTROL,
  CDC_DATA,
  Descriptors,
  OTHER_CLASSES,
  PRINTER_CLASS,
  VENDOR_CLASS,
} from './descriptors.js';
import { FtdiReceiver, hasFtdiStatus } from './ftdi.js';
import { isGetDeviceId, isSoftReset, portStatusOf } from './printer-class.js';
import { type Chip, CHIP_OF_VENDOR, chipOfRequest, lineSettingsOf } from './serial-chips.js';

/** A bulk OUT endpoint and a bulk IN endpoint that together carry one stream. */
interface EndpointPair {
  channel: Channel;
  interfaceNumber?: number;
  writesInFlight: number;
  out?: number;
  in?: number;
  /** Undefined until the first data from the device shows whether it carries status bytes. */
  ftdi?: FtdiReceiver | null;
}

const GET_DESCRIPTOR = 6;

const DROPPED = {
  cause: 'a USB write ends whose start, with its data, is not in the capture',
  hint: "Capture only the printer's bus, with no filter and a larger buffer (tcpdump -B 65536).",
};

/**
 * One address on the bus. Its kind is worked out from whichever descriptors and requests the capture
 * holds.
 */
export class UsbDevice {
  packets = 0;
  readonly control = new ControlPipe((setup, data, time) => this.request(setup, data, time));
  private descriptors = new Descriptors();
  private pairs: EndpointPair[] = [];
  private pairOfEndpoint: (EndpointPair | undefined)[] = [];
  private guessedChip: Chip | undefined;
  /** By interface number. */
  private readonly lines = new Map<number, LineSettings>();
  private portStatus: string | undefined;

  constructor(
    private readonly capture: Capture,
    private readonly name: string,
    private readonly loss: Omit<Gap, 'length'>,
  ) {}

  /** `length` is the transfer's length on the wire, which `data` may fall short of. */
  bulk(endpoint: number, data: Buffer, length: number, time: Time, why = this.loss): void {
    if (length === 0) return;
    const pair = this.pairOfEndpoint[endpoint] ?? this.attach(endpoint);
    if (endpoint < 0x80) pair.writesInFlight++;
    const direction = endpoint & 0x80 ? 'from-printer' : 'to-printer';
    if (endpoint & 0x80) {
      if (pair.ftdi === undefined) this.lookForStatusBytes(pair, data);
      if (pair.ftdi) {
        pair.ftdi.transfer(data, length, this.descriptors.endpoints.get(endpoint)?.maxPacketSize, time);
        return;
      }
    }
    pair.channel.data(direction, data, time, true);
    if (length > data.length) pair.channel.lost(direction, length - data.length, why, time);
  }

  /** usbmon gives a write's length again at its end, which shows up a submission that the capture dropped. */
  writeEnded(endpoint: number, length: number, status: number, time: Time): void {
    const pair = this.pairOfEndpoint[endpoint];
    if (pair?.writesInFlight) pair.writesInFlight--;
    else pair?.channel.lost('to-printer', length, DROPPED, time);
    if (status !== 0) this.writeFailed(endpoint, `status ${status}`, time);
  }

  writeFailed(endpoint: number, status: string, time: Time): void {
    const text = `A USB write failed or was cancelled (${status}): the printer may not have got all of it`;
    this.pairOfEndpoint[endpoint]?.channel.event({ type: 'info', text }, time);
  }

  /** Lists the device among the capture's other contents, unless it has a stream. */
  end(): void {
    if (this.pairs.some((pair) => pair.channel.info.id >= 0)) return;
    const details = this.descriptors.summary;
    this.capture.countOther(details ? `${this.name} (${details})` : this.name, 'packet', this.packets);
  }

  private get chip(): Chip | undefined {
    const { identity, classes } = this.descriptors;
    // Makers of adapter chips also sell parts that follow a standard class.
    if (classes.has(CDC_DATA) || classes.has(CDC_CONTROL)) return 'CDC-ACM';
    if (classes.has(PRINTER_CLASS) && !classes.has(VENDOR_CLASS)) return undefined;
    return CHIP_OF_VENDOR[identity.usbVendorId ?? 0] ?? this.guessedChip;
  }

  private request(setup: SetupPacket, data: Buffer, time: Time): void {
    const { requestType, request, value } = setup;
    const portStatus = portStatusOf(setup, data);
    if (requestType === 0x80 && request === GET_DESCRIPTOR) {
      if (this.descriptors.contradicts(value, data)) this.resetForNewDevice();
      this.descriptors.add(value, data);
    } else if (isGetDeviceId(setup)) {
      if (this.descriptors.addDeviceId(data)) this.descriptors.classes.add(PRINTER_CLASS);
    } else if (portStatus) {
      if (portStatus !== this.portStatus) this.emitPrinterEvent(portStatus, time);
      this.portStatus = portStatus;
    } else if (isSoftReset(setup)) {
      this.emitPrinterEvent('The host reset the USB printer interface', time);
    } else this.configureLine(setup, data, time);
    for (const pair of this.pairs) this.updateStreamInfo(pair);
  }

  private configureLine(setup: SetupPacket, data: Buffer, time: Time): void {
    this.guessedChip ??= chipOfRequest(setup, data);
    const { chip } = this;
    const settings = chip && lineSettingsOf(chip, setup, data, this.descriptors.bcdDevice);
    if (!settings) return;
    const target = this.interfaceMeantBy(setup);
    this.lines.set(target, { ...this.lines.get(target), ...settings });
    for (const pair of this.pairs) {
      if ((pair.interfaceNumber ?? target) === target) setLine(pair.channel, settings, time);
    }
  }

  /** Which interface carries the data of the serial port that a request configures. */
  private interfaceMeantBy({ requestType, index }: SetupPacket): number {
    const numbers = new Set([...this.descriptors.endpoints.values()].map((end) => end.interfaceNumber));
    if (numbers.size < 2) return [...numbers][0] ?? 0;
    // FTDI counts its ports from 1, and a CDC data interface follows its control interface.
    if (requestType === 0x40) return Math.max(0, (index & 0xff) - 1);
    return (index & 0xff) + (this.chip === 'CDC-ACM' ? 1 : 0);
  }

  private emitPrinterEvent(text: string, time: Time): void {
    for (const pair of this.pairs) {
      if (this.classOf(pair) === PRINTER_CLASS) pair.channel.event({ type: 'info', text }, time);
    }
  }

  /** Another device has been given this address. */
  private resetForNewDevice(): void {
    this.descriptors = new Descriptors();
    this.pairs = [];
    this.pairOfEndpoint = [];
    this.guessedChip = undefined;
    this.lines.clear();
  }

  private lookForStatusBytes(pair: EndpointPair, data: Buffer): void {
    const mayBeFtdi = !this.chip && (this.classOf(pair) ?? VENDOR_CLASS) === VENDOR_CLASS;
    if (mayBeFtdi && hasFtdiStatus(data)) this.guessedChip = 'FTDI';
    // A guess from a control request alone is dropped if the data has no FTDI status bytes.
    const named = CHIP_OF_VENDOR[this.descriptors.identity.usbVendorId ?? 0] === 'FTDI';
    const plausible = data.length >= 2 && (u8(data, 0) & 0x0c) === 0;
    pair.ftdi =
      this.chip === 'FTDI' && (named || plausible) ? new FtdiReceiver(pair.channel, this.loss) : null;
    this.updateStreamInfo(pair);
  }

  private attach(endpoint: number): EndpointPair {
    const side = endpoint & 0x80 ? 'in' : 'out';
    const interfaceNumber = this.descriptors.endpoints.get(endpoint)?.interfaceNumber;
    const free = this.pairs.filter(
      (pair) => pair[side] === undefined && (pair.interfaceNumber ?? interfaceNumber) === interfaceNumber,
    );
    let pair = free.find((other) => (other.in ?? other.out) === (endpoint ^ 0x80)) ?? free.at(-1);
    if (!pair) {
      const channel = this.capture.channel({ transport: 'usb', label: this.name, twoWay: true });
      this.pairs.push((pair = { channel, interfaceNumber, writesInFlight: 0 }));
      const line = this.lines.get(interfaceNumber ?? 0);
      if (line) setLine(channel, line, null);
    }
    pair[side] = endpoint;
    this.pairOfEndpoint[endpoint] = pair;
    this.updateStreamInfo(pair);
    return pair;
  }

  private classOf(pair: EndpointPair): number | undefined {
    const { endpoints, classes } = this.descriptors;
    const declared = endpoints.get(pair.out ?? pair.in ?? 0)?.interfaceClass;
    return declared ?? (classes.has(PRINTER_CLASS) ? PRINTER_CLASS : undefined);
  }

  private updateStreamInfo(pair: EndpointPair): void {
    const { channel } = pair;
    const { identity } = this.descriptors;
    const code = this.classOf(pair);
    const other = OTHER_CLASSES[code ?? 0];
    const generic = code === VENDOR_CLASS ? 'vendor class' : undefined;
    const kind = code === PRINTER_CLASS ? 'printer class' : (other ?? this.chip ?? generic);
    channel.info.label = kind ? `${this.name} (${kind})` : this.name;
    if (Object.keys(identity).length > 0) channel.info.identity = identity;
    // A printer that is its own serial port holds the host back as any USB device does, whatever the baud rate.
    if (code === PRINTER_CLASS || this.chip === 'CDC-ACM') channel.info.flowControl = true;
    if (code === PRINTER_CLASS) channel.printer = true;
    else if (other && !channel.printer) channel.other = other;

    channel.info.twoWay = pair.in !== undefined || this.descriptors.canReplyTo(pair.out ?? 0);
  }
}
