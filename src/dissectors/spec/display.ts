// A customer display, in terms that belong to no vendor.

export const DISPLAY_SIZE = { columns: 20, rows: 2 } as const;

/** The names of the command sets that `ESC =` switches to. Every profile has them. */
export const DISPLAY_SETS = { alone: 'display', withPrinter: 'printer and display' } as const;

/** What happens when the cursor runs off the screen. */
export type DisplayMode = 'overwrite' | 'scroll-up' | 'scroll-sideways';

/** What has been set since the display was last reset. */
export interface DisplaySettings {
  readonly mode?: DisplayMode;
  readonly codePage?: string;
  readonly national?: string;
}

/** Rows and columns count from 1. */
export type DisplayStep =
  | { step: 'reset' | 'clear' | 'clearRow' }
  | { step: 'move'; columns?: 1 | -1; rows?: 1 | -1 }
  | { step: 'place'; column: number; row?: number }
  /** One character, with a point or a comma in the same cell. */
  | { step: 'write'; code: number; mark: string }
  | { step: 'writeRow'; row: number; data: Uint8Array };
