import type { Command } from './command.js';
import { mapCommands, type Profile } from './profile.js';
import type { Quirk } from './quirk.js';

export type QuirkMatcher = (quirk: Quirk, command: Command) => boolean;

const byMnemonicOrName: QuirkMatcher = ({ command: topic }, { mnemonic, name }) =>
  mnemonic === topic || name.includes(topic);

/** Lists the quirks in the profile, and gives each to the commands that it concerns. They come before the profile's own. */
export function withQuirks(profile: Profile, quirks: readonly Quirk[], concerns = byMnemonicOrName): Profile {
  if (quirks.length === 0) return profile;
  const withOwn = (command: Command): Command => {
    const own = quirks.filter((quirk) => concerns(quirk, command));
    return own.length > 0 ? { ...command, quirks: [...own, ...(command.quirks ?? [])] } : command;
  };
  return {
    ...mapCommands(profile, (commands) => commands.map(withOwn)),
    quirks: [...quirks, ...(profile.quirks ?? [])],
  };
}
