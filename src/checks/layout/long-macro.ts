import { grouped } from '../../common/format.js';
import type { CommandItem } from '../../decoder/items.js';
import { trialParse } from '../../decoder/framing/trial-parse.js';
import type { CheckContext, RuleDiagnosis } from '../check.js';

/** For the command that begins a macro's definition, where the macro is longer than the printer keeps. */
export function diagnoseLongMacro(item: CommandItem, context: CheckContext): RuleDiagnosis | undefined {
  const { profile, settings } = item;
  const { macroBytes } = profile;
  if (!macroBytes || context.printer.memory.isDefiningMacro) return undefined;
  for (const { at, parsed } of trialParse(context.ahead(), profile, settings)) {
    if (parsed?.actionType === 'runMacro') break;
    if (parsed?.actionType !== 'defineMacro') continue;
    if (at <= macroBytes) break;
    return {
      severity: 'warning',
      subject: 'length of a macro',
      message: `This macro is ${grouped(at)} bytes long. The printer keeps only the first ${grouped(macroBytes)}, so the rest is missing each time that the macro is run.`,
      hint: 'Shorten the macro, and send the rest after the command that runs it.',
    };
  }
  return undefined;
}
