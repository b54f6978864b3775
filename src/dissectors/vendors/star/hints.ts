// What to change, for the rules whose own advice is in the commands of ESC/POS.
export const HINTS = {
  'cut-through-text': 'Cut with ESC d 2 or ESC d 3 (1b 64 03), which feed to the cutter first.',
  'printer-fault':
    'See to the paper, the cover or the cutter. If the error stays, switch the printer off and on.',
};

export const GRAPHIC_HINTS = {
  ...HINTS,
  'cut-through-text': 'Choose an ending that feeds to the cutter first: 9 or 13 in ESC * r E and ESC * r F.',
};
