// All that the user has done to the view. It is never mutated: see reducer.ts.
import type { Severity } from '../../decoder/findings.js';
import type { Place } from '../../decoder/items.js';
import type { Profile } from '../../dissectors/spec/profile.js';
import type { StepDirection } from '../store/column.js';
import { type DisplayFilter, NO_FILTER } from './filter.js';
import type { SearchQuery } from './query.js';

export const PANES = ['tree', 'details', 'hex', 'status', 'paper'] as const;
export type Pane = (typeof PANES)[number];

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

/** The `part` of the row that heads a job. Its `entry` is the first that the job shows. */
export const HEADING = -1;

/** A row of the tree. Part 0 is the entry itself, and its findings and fields follow. */
export interface TreeCursor {
  readonly entry: number;
  readonly part: number;
}

export interface Dialog {
  readonly type: 'help' | 'findings' | 'filter' | 'stream' | 'profile';
  /** The chosen row, or for help the first line shown. */
  readonly index: number;
  /** What has been typed to narrow the list of profiles. */
  readonly searchText?: string;
}

/** A search under way. */
export interface PendingSearch {
  /** The entry to try next. */
  readonly next: number;
  readonly step: StepDirection;
  readonly tried: number;
}

export interface UiState {
  readonly size: Size;
  readonly focus: Pane;
  readonly isZoomed: boolean;
  /** Undefined leaves it to the width of the terminal. */
  readonly showsPaper: boolean | undefined;

  readonly cursor: TreeCursor;
  /** How many rows of the tree are shown above the cursor. */
  readonly rowsAbove: number;
  /** The cursor stays on the newest row. */
  readonly isFollowing: boolean;
  /** The offset of the cursor in the hex pane, when it was put on one byte. */
  readonly byte: number | undefined;
  /** The offset of the first byte in the hex pane. */
  readonly hexTop: number;
  readonly detailsTop: number;
  /** The cursor in the paper pane, when it was put on one line. */
  readonly paperLine: number | undefined;

  readonly foldsAll: boolean;
  /** The sections that are exceptions to `foldsAll`. */
  readonly foldExceptions: ReadonlySet<number>;
  readonly expanded: ReadonlySet<number>;
  /** An entry that is expanded for as long as the cursor stays on it. */
  readonly autoExpanded: number | undefined;
  /** An entry that was jumped to, and is shown whatever the filter says. */
  readonly pinned: number | undefined;

  readonly filter: DisplayFilter;
  readonly query: SearchQuery | undefined;
  readonly pendingSearch: PendingSearch | undefined;

  readonly profile: Profile;
  /** Where the cursor goes once the new profile has been decoded that far. */
  readonly returnTo: Place | undefined;
  /** The findings under the previous profile, until the new ones can be set beside them. */
  readonly before: { readonly name: string; readonly counts: Readonly<Record<Severity, number>> } | undefined;

  readonly dialog: Dialog | undefined;
  readonly prompt: { readonly type: 'search' | 'goto'; readonly text: string } | undefined;
  /** Shown at the foot until the next key. */
  readonly message: string | undefined;
  readonly hasQuit: boolean;
}

/** The part of the state that counts entries, and so means nothing under another profile. */
export const INITIAL_POSITION = {
  cursor: { entry: 0, part: 0 },
  byte: undefined,
  paperLine: undefined,
  foldExceptions: new Set<number>(),
  expanded: new Set<number>(),
  autoExpanded: undefined,
  pinned: undefined,
  pendingSearch: undefined,
} as const;

export const initialState = (size: Size, profile: Profile, isFollowing: boolean): UiState => ({
  ...INITIAL_POSITION,
  size,
  focus: 'tree',
  isZoomed: false,
  showsPaper: undefined,
  rowsAbove: 1,
  isFollowing,
  hexTop: 0,
  detailsTop: 0,
  foldsAll: false,
  filter: NO_FILTER,
  query: undefined,
  profile,
  returnTo: undefined,
  before: undefined,
  dialog: undefined,
  prompt: undefined,
  message: undefined,
  hasQuit: false,
});

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));
