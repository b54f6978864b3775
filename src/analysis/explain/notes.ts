// Notes on when a command is obeyed and what side effects it has.
import type { Command } from '../../dissectors/spec/command.js';

export function notesOf(command: Command): string[] {
  const { realtime, onlyIn, followedBy, inert, outOfRange, remark } = command;
  const sentences = [
    remark,
    inert && `The printer ${inert}.`,
    realtime && `Real time: wherever these bytes stand, even in an image, the printer ${realtime.effect}.`,
    realtime?.cancels && 'Aborts the command in progress.',
    command.lineStart && 'Ignored once the line has begun.',
    onlyIn && `Obeyed only in ${onlyIn} mode.`,
    command.ignoredIn && `Ignored ${command.ignoredIn.when}.`,
    command.ownLine && 'Cannot share a line with text.',
    command.whileDeselected && 'Obeyed even while ESC = has the printer deselected.',
    command.blocksRealtime && 'Real-time sequences inside it are not acted on.',
    command.writesNv && 'Writes memory that wears out: not for every receipt.',
    command.persists && !command.writesNv && 'Can change what the printer keeps when it is switched off.',
    command.restarts && 'The printer restarts afterwards.',
    command.handshake && 'The host answers each block of the reply with ACK, NAK or CAN.',
    command.openEnded && 'Data follows whose length no manual gives.',
    command.needsProfile && 'Read this way only under that printer’s profile.',
    followedBy && 'Read this way only before certain bytes.',
    command.fields.some((field) => field.kind === 'number' && field.clipped) &&
      'Over the greatest width, what fits is printed and the excess is dropped.',
    outOfRange && `With a value out of range: ${outOfRange.replace(/^The/, 'the')}`,
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}
