// Chooses the rewrite for a command by what it does.
import { type Command, hasData } from '../../dissectors/spec/command.js';
import { portAction, portCut, portFeed, portPosition, portReturn } from './movement.js';
import { portPage } from './pages.js';
import { portBand, portGraphicPage, portPageEnd, portPicture, toLineStart } from './pictures.js';
import { portOther, portSettings } from './settings.js';
import { isForeign, type Rewrite, rewrite, type Step } from './step.js';
import { portSymbol } from './symbols.js';
import { NOTHING } from './write.js';

/** The source passes over a command that is for its other mode, so the target must too. */
function portIgnored({ target, meant, taken, bytes }: Step): Rewrite | undefined {
  if (taken && target.whyIgnored(taken)) return { bytes };
  return hasData(meant.command) ? undefined : { bytes: NOTHING };
}

/** For a command without parameters, which another language may have under other bytes. */
function underOwnOpcode({ target, meant }: Step): Rewrite | undefined {
  const isSame = ({ name, fields, inert }: Command) =>
    name === meant.command.name && !fields.length && !inert;
  const own = target.profile.dialects[0]?.commands.find(isSame);
  return rewrite(own && Uint8Array.from(own.opcode));
}

/** Nothing where the target has no way to do the same. */
export function portCommand(step: Step): Rewrite | undefined {
  const { source, target, meant, taken, bytes } = step;
  const { action } = meant.frame;
  // Most commands of most jobs are styles that two printers in the same state take alike.
  const isAlike = taken === meant && source.settings === target.settings && source.profile === target.profile;
  if (isAlike && meant.isSimple) return { bytes };
  if (meant.command.onlyIn === (source.settings.pageMode ? 'standard' : 'page')) return portIgnored(step);
  if (isForeign(step)) {
    // The software would not understand another language's reply.
    if (meant.command.family === 'status')
      return rewrite(action?.type === 'count' && action.feedsLine ? toLineStart(step) : NOTHING);
    if (meant.resets && !meant.command.writesNv) return rewrite(step.write.action({ type: 'reset' }));
  }
  if (bytes[0] === source.profile.wakeByte)
    return { bytes: bytes[0] === target.profile.wakeByte ? bytes : NOTHING };
  switch (action?.type) {
    case undefined:
      return meant.changesSettings && !meant.command.stylesTwoByte ? portSettings(step) : portOther(step);
    case 'image':
      return action.inline ? portBand(step, action) : portPicture(step, action);
    case 'printImage':
    case 'segments':
      return portPicture(step, action);
    case 'graphicRow':
    case 'graphicMove':
    case 'printGraphicPage':
      return portGraphicPage(step);
    case 'endPage':
      return portPageEnd(step, action);
    case 'barcode':
    case 'symbol':
    case 'printSymbol':
      return portSymbol(step, action);
    case 'feed':
    case 'skip':
      return portFeed(step, action);
    case 'return':
      return portReturn(step, action);
    case 'tab':
    case 'move':
    case 'column':
      return portPosition(step, action);
    case 'cut':
      return portCut(step, action);
    case 'storeImages':
    case 'storeSymbol':
    case 'defineCharacters':
      return taken?.command.name === meant.command.name ? { bytes } : undefined;
    case 'page':
      return (
        (action.step === 'enter' ? portPage(step) : undefined) ?? portAction(step) ?? underOwnOpcode(step)
      );
    case 'clear':
      return portAction(step) ?? (source.midLine ? undefined : portSettings(step));
    // The target never holds what these would delete, and is written for in its own commands whatever is emulated.
    case 'deleteImages':
    case 'emulate':
      return portAction(step) ?? { bytes: NOTHING };
    default:
      return portAction(step);
  }
}
