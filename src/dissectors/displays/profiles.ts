// A customer display on a port of its own, which listens from the start and has no printer.
import type { Profile } from '../spec/profile.js';
import { type Model, powerOnSettings } from '../spec/settings.js';
import { DISPLAY_SIZE } from '../spec/display.js';
import { epson } from '../vendors/epson/index.js';
import { ANY_DISPLAY, CD5220_DISPLAY } from './sets.js';

const { width } = epson.model.fonts[0];
/** It has no paper, so this only gives the number of columns. */
const MODEL: Model = {
  ...epson.model,
  width: DISPLAY_SIZE.columns * width,
  fonts: [epson.model.fonts[0]],
  cutterGap: null,
};

export const customerDisplay: Profile = {
  name: 'customer-display',
  title: 'A 20 x 2 customer display on its own port',
  source: 'the manuals of displays that emulate Epson’s, and kunif/EscPosUtils',
  dialects: [ANY_DISPLAY],
  partial: true,
  model: MODEL,
  powerOn: { ...powerOnSettings(MODEL), selected: false, displaySelected: true },
  codePages: epson.codePages,
  unsolicited: [],
  identity: { model: 'Customer display' },
  recognisedBy: /\bDM-D\d|\b(?:customer|line|pole) ?display/i,
};

export const cd5220: Profile = {
  ...customerDisplay,
  name: 'cd5220',
  title: 'A 20 x 2 customer display in CD5220 mode, on its own port',
  source: 'the manuals of displays that emulate the CD5220',
  dialects: [CD5220_DISPLAY],
  others: () => customerDisplay,
  codePages: {},
  identity: { model: 'CD5220' },
  recognisedBy: /\bCD-?5220/i,
};
