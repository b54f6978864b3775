// The profiles that a printer's own name points to.
import type { DeviceIdentity } from '../../common/traffic.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Identity } from '../../dissectors/spec/reply.js';

/** For a capture that began after the device had given its names. */
const USB_MAKERS = new Map([
  [0x04b8, 'Epson'],
  [0x0d3a, 'Posiflex'],
]);

/** The model's own profiles come before its family's. What the printer says over ESC/POS wins over its port. */
export function suggestProfiles(
  profiles: readonly Profile[],
  reported: Identity | undefined,
  device: DeviceIdentity | undefined,
): string[] {
  const maker = device?.maker ?? USB_MAKERS.get(device?.usbVendorId ?? 0);
  const names = [
    [reported?.maker, reported?.model],
    [maker, device?.model],
  ].map((words) => words.filter(Boolean).join(' '));
  const matching = (partial: boolean) =>
    names
      .map((name) =>
        profiles.filter(
          (profile) => Boolean(profile.partial) === partial && profile.recognisedBy?.test(name),
        ),
      )
      .find((found) => found.length > 0) ?? [];
  return [...matching(true), ...matching(false)].map(({ name }) => name);
}
