// Custom's kiosk and counter printers. No manual was at hand whole: this rests on a table and a library that were each
// made from the manuals, on some of their pages, and on jobs of the Windows driver.
import { dialect, type Profile } from '../../spec/profile.js';
import { type Model, powerOnSettings } from '../../spec/settings.js';
import { epson, epsonRoll } from '../epson/index.js';
import { GRAPHIC_LANGUAGE } from './graphic-language.js';
import { MECHANISM } from './mechanism.js';
import { PRINTING } from './printing.js';
import { fullStatus } from './replies.js';
import { STATUS } from './status.js';
import { VARIANTS } from './variants.js';

const EXTENSIONS = [...GRAPHIC_LANGUAGE, ...MECHANISM, ...PRINTING, ...STATUS];

/** What Custom adds to Epson's commands. */
export const customExtensions = dialect('Custom', EXTENSIONS);

/** The widest page that the driver declares. */
const MODEL: Model = { ...epson.model, width: 640, widthAssumed: true };

export const custom: Profile = {
  ...epson,
  name: 'custom',
  title: 'Custom VKP80, K3, K80, Q3, Kube, TG and KPM',
  source: "public tables of Custom's commands, and Epson's reference for the rest",
  dialects: [
    dialect('Custom', [...epsonRoll.commands.map((command) => ({ command })), ...EXTENSIONS, ...VARIANTS]),
  ],
  model: MODEL,
  powerOn: powerOnSettings(MODEL),
  unsolicited: [{ ...fullStatus, optional: true }, ...epson.unsolicited],
  collisionRemedy: undefined,
  identity: { maker: 'CUSTOM', model: 'VKP80III' },
  recognisedBy: /\bcustom (?:engineering|s\.?p\.?a)|\b(?:VKP ?80|KPM ?\d{3}|TG ?24[68]0|Kube)/i,
};
