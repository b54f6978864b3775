// The flags of `probe --sheet`. This module is on the start-up path.
import type { Command } from 'commander';
import { UserError } from '../../common/errors.js';

export interface SheetFlags {
  sheet?: boolean;
  output?: string;
  print: boolean;
}

export const withSheetFlags = (probe: Command): Command =>
  probe
    .optionsGroup('Test sheet:')
    .option('--sheet', 'print a test sheet, ask what came out, and write a profile file')
    .option('-o, --output <profile.json>', 'write the profile to this file, not to standard output')
    .option('--no-print', 'only ask, about a sheet that has been printed already')
    .hook('preAction', () => {
      const { sheet, output, print } = probe.opts<SheetFlags>();
      if (!sheet && (output !== undefined || !print))
        throw new UserError(`${print ? '-o' : '--no-print'} is for the test sheet. Add --sheet.`);
    });
