/** The line settings in the control requests of USB serial adapters, as their Linux drivers send them. */
import type { LineSettings } from '../../../common/traffic.js';
import { PARITIES, STOP_BITS } from '../../line-settings.js';
import { le32, u8 } from '../link.js';
import type { SetupPacket } from './control.js';

export type Chip = 'CDC-ACM' | 'FTDI' | 'CH340' | 'CP210x' | 'PL2303';

export const CHIP_OF_VENDOR: Record<number, Chip> = {
  0x0403: 'FTDI',
  0x067b: 'PL2303',
  0x10c4: 'CP210x',
  0x1a86: 'CH340',
};

const STANDARD_RATES = [
  300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 38400, 57600, 115200, 230400, 460800, 921600,
];

/** A divisor only approximates the baud rate that the driver was asked for. */
function nearestStandardRate(actual: number): LineSettings {
  return {
    baudRate: STANDARD_RATES.find((rate) => Math.abs(actual / rate - 1) < 0.02) ?? Math.round(actual),
  };
}

function framing(dataBits: number, parity: number, stopBits: number): LineSettings | undefined {
  if (dataBits < 5 || dataBits > 8 || !PARITIES[parity] || !STOP_BITS[stopBits]) return undefined;
  return { dataBits, parity: PARITIES[parity], stopBits: STOP_BITS[stopBits] };
}

const FTDI_EIGHTHS = [0, 4, 2, 1, 3, 5, 6, 7];
/** The releases (FT2232C and the H series) that put the port in the index's low byte. */
const FTDI_WITH_PORTS = [0x500, 0x700, 0x800, 0x900];

function ftdi({ requestType, request, value, index }: SetupPacket, _data: Buffer, bcdDevice: number) {
  if (requestType !== 0x40) return undefined;
  if (request === 4) return framing(value & 0xff, (value >> 8) & 7, (value >> 11) & 7);
  if (request !== 3) return undefined;
  const high = index > 0xff || FTDI_WITH_PORTS.includes(bcdDevice) ? index >> 8 : index;
  const divisor = (value & 0x3fff) + (FTDI_EIGHTHS[(value >> 14) | ((high & 1) << 2)] ?? 0) / 8;
  // The codes 0 and 1 stand for the divisors 1 and 1.5.
  return nearestStandardRate((high & 2 ? 12e6 : 3e6) / (divisor === 0 ? 1 : divisor === 1 ? 1.5 : divisor));
}

function ch340Rate(registers: number): LineSettings {
  const prescaler = 2 ** (12 - 3 * (registers & 3) - ((registers >> 2) & 1));
  return nearestStandardRate(48e6 / prescaler / (0x100 - (registers >> 8)));
}

function ch340Framing(control: number): LineSettings | undefined {
  return framing(5 + (control & 3), control & 8 ? 1 + ((control >> 4) & 3) : 0, control & 4 ? 2 : 0);
}

function ch340({ requestType, request, value, index }: SetupPacket) {
  if (requestType !== 0x40) return undefined;
  if (request === 0x9a && value === 0x1312) return ch340Rate(index);
  if (request === 0x9a && value === 0x2518) return ch340Framing(index & 0xff);
  if (request === 0xa1 && index !== 0) return { ...ch340Rate(index), ...ch340Framing(value >> 8) };
  return undefined;
}

function cp210x({ requestType, request, value }: SetupPacket, data: Buffer) {
  if (requestType !== 0x41) return undefined;
  if (request === 0x1e && data.length === 4) return { baudRate: le32(data, 0) };
  if (request === 0x01 && value > 0) return nearestStandardRate(3686400 / value);
  return request === 0x03 ? framing(value >> 8, (value >> 4) & 15, value & 15) : undefined;
}

function lineCoding({ requestType, request }: SetupPacket, data: Buffer) {
  if (requestType !== 0x21 || request !== 0x20 || data.length !== 7) return undefined;
  return { baudRate: le32(data, 0), ...framing(u8(data, 6), u8(data, 5), u8(data, 4)) };
}

type RequestReader = (setup: SetupPacket, data: Buffer, bcdDevice: number) => LineSettings | undefined;

const READERS: Record<Chip, RequestReader> = {
  'CDC-ACM': lineCoding,
  PL2303: lineCoding,
  FTDI: ftdi,
  CH340: ch340,
  CP210x: cp210x,
};

export function lineSettingsOf(chip: Chip, setup: SetupPacket, data: Buffer, bcdDevice: number) {
  return READERS[chip](setup, data, bcdDevice);
}

/** For a capture with no descriptors: the chip that a request is peculiar to. */
export function chipOfRequest(setup: SetupPacket, data: Buffer): Chip | undefined {
  if (lineCoding(setup, data)) return 'CDC-ACM';
  if (setup.request === 0x9a && ch340(setup)) return 'CH340';
  if (setup.request !== 0x01 && cp210x(setup, data)) return 'CP210x';
  const settings = setup.length === 0 ? ftdi(setup, data, 0) : undefined;
  return settings && (settings.dataBits ?? STANDARD_RATES.includes(settings.baudRate ?? 0))
    ? 'FTDI'
    : undefined;
}
