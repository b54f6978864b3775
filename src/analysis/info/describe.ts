// How `info` and the report word a duration, a printer and a USB device.
import { grouped } from '../../common/format.js';
import type { StreamInfo } from '../../common/traffic.js';
import type { Identity } from '../../dissectors/spec/reply.js';

export function durationOf(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(3)} s`;
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  return `${hours ? `${grouped(hours)} h ` : ''}${minutes} min ${whole % 60} s`;
}

export function nameOfPrinter({ maker = '', model = '', firmware, serialNumber }: Identity = {}): string {
  const name = model.toLowerCase().startsWith(maker.toLowerCase()) ? model : `${maker} ${model}`.trim();
  const parts = [name, firmware && `firmware ${firmware}`, serialNumber && `serial number ${serialNumber}`];
  return parts.flatMap((part) => (part ? part.replace(/(?<=^.{56}).{2,}/s, '…') : [])).join(', ');
}

export function deviceOf({ identity }: Pick<StreamInfo, 'identity'>): string {
  const ids = [identity?.usbVendorId, identity?.usbProductId].flatMap(
    (id) => id?.toString(16).padStart(4, '0') ?? [],
  );
  return [nameOfPrinter(identity), ids.length > 0 && `USB ID ${ids.join(':')}`].filter(Boolean).join(', ');
}
