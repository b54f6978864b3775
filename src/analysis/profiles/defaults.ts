// A printer's own defaults, which its memory switches set and a capture often does not show.
import { UserError } from '../../common/errors.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { Settings } from '../../dissectors/spec/settings.js';
import { readCodePage, readTwoByte } from './user-overrides.js';
import { ProfileFileError } from './values.js';

export interface PrinterDefaults {
  /** The code page at power-on and after `ESC @`, such as "CP858". */
  readonly codePage?: string;
  /** The multi-byte encoding then, such as "GB18030" or "UTF-8". False or "off" for none. */
  readonly twoByte?: string | false;
}

function settingsOf({ codePage, twoByte }: PrinterDefaults): Partial<Settings> {
  const isOff = twoByte === false || twoByte?.toLowerCase() === 'off';
  try {
    return {
      ...(codePage !== undefined && { codePage: readCodePage('--code-page', codePage) }),
      // The encoding replaces the profile's own, whichever kind that is.
      ...(twoByte !== undefined && { twoByte: false, utf8: false }),
      ...(twoByte !== undefined && !isOff && readTwoByte(twoByte, '--two-byte', 'off')),
    };
  } catch (error) {
    throw error instanceof ProfileFileError ? new UserError(error.message) : error;
  }
}

/** Returns a function that gives a profile these defaults, in its other emulations too. */
export function withDefaults(defaults: PrinterDefaults): (profile: Profile) => Profile {
  const settings = settingsOf(defaults);
  const made = new Map<Profile, Profile>();
  return function adjusted(profile): Profile {
    const emulation = (name: string) => {
      const other = profile.emulation?.(name);
      return other && adjusted(other);
    };
    const result = made.get(profile) ?? {
      ...profile,
      powerOn: { ...profile.powerOn, ...settings },
      emulation,
    };
    made.set(profile, result);
    return result;
  };
}
