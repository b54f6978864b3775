import type { LineSettings, Time } from '../common/traffic.js';
import type { Channel } from './streams/channel.js';

/** In the order that CDC, Windows and most adapter chips number them. */
export const PARITIES = ['none', 'odd', 'even', 'mark', 'space'] as const;
export const STOP_BITS = [1, 1.5, 2] as const;

/** `9600 baud 8N1`, or as much of it as is known. */
export function describeLine({ baudRate, dataBits, parity, stopBits }: LineSettings = {}): string {
  const framing = dataBits && parity && stopBits && `${dataBits}${parity.charAt(0).toUpperCase()}${stopBits}`;
  return [baudRate && `${baudRate} baud`, framing].filter(Boolean).join(' ');
}

/** Updates a stream's serial settings. A change in the middle of the traffic is also reported as an event. */
export function setLine(channel: Channel, settings: LineSettings, time: Time): void {
  const before = describeLine(channel.info.line);
  channel.info.line = { ...channel.info.line, ...settings };
  const after = describeLine(channel.info.line);
  if (after !== before && channel.info.id >= 0)
    channel.event({ type: 'info', text: `Line set to ${after}` }, time);
}
