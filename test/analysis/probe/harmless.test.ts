// What a probe sends, taken through the model of the printer that it was sent to.
import { describe, expect, test } from 'vitest';
import { BUILT_IN_PROFILES } from '../../../src/dissectors/profiles.js';
import { CONDITIONS } from '../../../src/emulator/conditions.js';
import { DisplayScreen, reachesDisplay } from '../../../src/printer/display-screen.js';
import { Printer } from '../../../src/printer/printer.js';
import { decode, profileNamed } from '../../support/decode.js';
import { probeEmulator, PROFILES } from '../../support/probe.js';

const DISPLAYS = ['customer-display', 'cd5220'];

/** Everything that the bytes do to the printer, or leave in it. */
function effectsOf(sent, profile) {
  const effects = [];
  const events = ['printed', 'fed', 'cut', 'signalled', 'discarded', 'picture', 'refused'];
  const printer = new Printer(
    profile,
    Object.fromEntries(events.map((name) => [name, () => effects.push(name)])),
  );
  const display = new DisplayScreen();
  for (const item of decode(sent.join(' '), { profile, checks: [] }).items) {
    printer.take(item);
    if (reachesDisplay(item)) display.take(item);
    if (item.kind === 'text') effects.push('text');
    if (item.ignored === 'truncated') effects.push('unfinished');
  }
  if (printer.midLine || printer.unprinted()) effects.push('waiting');
  if (display.screen.join('').trim()) effects.push('shown');
  if (printer.settings !== profile.powerOn) effects.push('settings');
  if (printer.resetAt >= 0) effects.push('reset');
  return effects;
}

test.each([
  ['1d4943', 'portable-58', 'waiting'],
  ['1d4901', 'star-line', 'waiting'],
  ['1d494027', 'epson', 'waiting'],
  ['1d61ff', 'epson', 'settings'],
  ['1b40', 'epson', 'reset'],
  ['1b700019fa', 'epson', 'signalled'],
  ['1004', 'epson', 'unfinished'],
])('the model shows the harm of %s to %s', (request, name, effect) => {
  expect(effectsOf([request], profileNamed(name))).toContain(effect);
});

describe.each(BUILT_IN_PROFILES.map(({ name }) => name))('%s', (name) => {
  test.each(DISPLAYS.includes(name) ? ['union'] : [...new Set(['union', name])])(
    'asked as %s, it prints nothing, keeps nothing and owes nothing, in any condition',
    async (profile) => {
      for (const conditions of [[], ...CONDITIONS.map((each) => [each.name])]) {
        const { sent, later } = await probeEmulator(name, conditions, { profile });
        const effects = effectsOf(sent, profileNamed(name));
        expect({ conditions, effects, later }).toEqual({ conditions, effects: [], later: [] });
      }
    },
  );
});

test('no model that has a profile comes to harm', async () => {
  for (const model of PROFILES.filter(({ partial }) => partial)) {
    const { sent } = await probeEmulator(model);
    expect([model.name, effectsOf(sent, model)]).toEqual([model.name, []]);
  }
});

test.each(DISPLAYS)('with the profile %s there is nothing to ask', async (profile) => {
  await expect(probeEmulator(profile, [], { profile })).rejects.toThrow('has no status request');
});
