import { Chalk, type ChalkInstance } from 'chalk';
import type { Severity } from '../../decoder/findings.js';

/** chalk handles pipes and FORCE_COLOR by itself, but not NO_COLOR. */
export const paint: ChalkInstance = new Chalk(process.env.NO_COLOR ? { level: 0 } : {});

export const SEVERITY_COLOURS: Readonly<Record<Severity, ChalkInstance>> = {
  error: paint.red.bold,
  warning: paint.yellow.bold,
  note: paint.blue,
};
