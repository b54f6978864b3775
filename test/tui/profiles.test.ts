import { expect, test, vi } from 'vitest';
import { allProfiles, defaultsOf, loadProfile } from '../../src/analysis/profiles.js';
import { openUi } from './harness.js';

const NAMED = ['> 1b 40 54 65 61 0a', '> 1d 49 43', `< 5f ${Buffer.from('STP-103III').toString('hex')} 00`];

test('under auto it switches to the printer that the capture names, and then leaves the choice to the user', async () => {
  const ui = await openUi(NAMED, { profile: await loadProfile('auto') });
  expect(ui.text()).toContain('profile bixolon-stp-103iii');
  expect(ui.text()).toContain('Taking the profile bixolon-stp-103iii, because');
  await ui.press('P', '/');
  await ui.enter('posiflex');
  expect(ui.itemIndex.profile.name).toBe('posiflex-aura');
});

test('otherwise it says that the printer has a profile', async () => {
  const ui = await openUi(NAMED);
  await vi.waitFor(() => expect(ui.text()).toContain('press P and choose bixolon-stp-103iii'));
  expect(ui.itemIndex.profile.name).toBe('union');
});

test('a default code page is kept when the profile is switched', async () => {
  const flags = { codePage: 'CP866' };
  const ui = await openUi('1b40 8aaee4a5 0a', {
    profile: await loadProfile('union', flags),
    profiles: () => allProfiles(flags),
    withDefaults: await defaultsOf(flags),
  });
  await ui.press('P', '/');
  await ui.enter('posiflex');
  expect(ui.text()).toMatch(/profile posiflex-aura.*"Кофе"/s);
});
