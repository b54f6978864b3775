// Suggests profiles from the maker and model that a printer reports.
import type { DeviceIdentity } from '../../common/traffic.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Identity } from '../../dissectors/spec/reply.js';

/** Makers by USB vendor ID, for captures that missed the device's string descriptors. */
const USB_MAKERS = new Map([
  [0x04b8, 'Epson'],
  [0x0d3a, 'Posiflex'],
]);

/**
 * Lists the model's profiles before its family's, and then first the one that matches most of the name. A name from
 * an ESC/POS reply wins over the device's name.
 */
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
      .map((name) => {
        const matched = ({ recognisedBy }: Profile) => recognisedBy?.exec(name)?.[0].length ?? 0;
        return profiles
          .filter((profile) => Boolean(profile.partial) === partial && matched(profile) > 0)
          .sort((a, b) => matched(b) - matched(a));
      })
      .find((found) => found.length > 0) ?? [];
  return [...matching(true), ...matching(false)].map(({ name }) => name);
}
