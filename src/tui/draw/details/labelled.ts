import { type StyledLine, wrap } from '../line.js';
import { STYLES } from '../styles.js';

export const LABEL_WIDTH = 9;

/** Wraps lines, and puts a label in the margin of the first. */
export const labelled = (
  label: string,
  lines: readonly StyledLine[],
  width: number,
  hanging = 0,
): StyledLine[] =>
  lines
    .flatMap((line) => wrap(line, width - LABEL_WIDTH, hanging))
    .map((line, row) => [[(row === 0 ? label : '').padEnd(LABEL_WIDTH), STYLES.dim], ...line]);
