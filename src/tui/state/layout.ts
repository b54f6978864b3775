// Lays out the panes. A pane's first row is its title, and a one-column border separates neighbours.
import { clamp, type Pane, type UiState } from './state.js';
import type { ViewModel } from './view-model.js';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export type PaneLayout = Partial<Record<Pane, Rect>>;

/** Wide enough for 48 characters and a margin. */
const PAPER_WIDTH = 52;
const MIN_WIDTH_FOR_AUTO_PAPER = 132;
const MIN_WIDTH_FOR_SIDE_BY_SIDE = 116;
const MIN_SIZE_FOR_STACKED = { width: 60, height: 15 };
const MIN_HEIGHT_FOR_STATUS_UNDER_PAPER = 28;
const MIN_HEIGHT_FOR_COLUMN_HEADERS = 14;
/** A pane needs its title and one row of content. */
const MIN_PANE_HEIGHT = 2;

export const headerHeight = ({ source }: ViewModel): number =>
  2 + Number(source.isLive) + Number(Boolean(source.toggles?.length));

/** The number of digits that the largest offset needs. */
export const offsetWidth = ({ store: { capture } }: ViewModel): number =>
  Math.max(5, String(Math.max(capture.bytes['to-printer'], capture.bytes['from-printer'])).length);

/**
 * The column of a byte's digits in a row of the hex pane. The ASCII view starts two columns after the last
 * byte.
 */
export const hexColumnOf = (byte: number, view: ViewModel): number =>
  offsetWidth(view) + 3 + byte * 3 + Math.floor(byte / 8);

const hexWidth = (bytes: number, view: ViewModel) => hexColumnOf(bytes - 1, view) + 4 + bytes + 1;

export const bytesPerRow = ({ width }: Rect, view: ViewModel): number =>
  [32, 16, 8].find((bytes) => hexWidth(bytes, view) <= width) ?? 4;

export const hasColumnHeaders = ({ height }: Rect): boolean => height >= MIN_HEIGHT_FOR_COLUMN_HEADERS;

/** The number of content rows in a pane, without its title and column headers. */
export function rowsIn(pane: Pane, layout: PaneLayout): number {
  const rect = layout[pane];
  return rect ? Math.max(1, rect.height - (pane === 'tree' && hasColumnHeaders(rect) ? 2 : 1)) : 1;
}

export const paperColumns = (layout: PaneLayout): number =>
  Math.max(8, (layout.paper?.width ?? PAPER_WIDTH) - 4);

function splitLeftRight(rect: Rect, rightWidth: number): [Rect, Rect] {
  const width = rect.width - rightWidth - 1;
  return [
    { ...rect, width },
    { ...rect, x: rect.x + width + 1, width: rightWidth },
  ];
}

function splitTopBottom(rect: Rect, lowerHeight: number): [Rect, Rect] {
  const height = rect.height - lowerHeight;
  return [
    { ...rect, height },
    { ...rect, y: rect.y + height, height: lowerHeight },
  ];
}

function sideBySide(area: Rect, hasStatus: boolean, view: ViewModel): PaneLayout {
  const [upper, lower] = splitTopBottom(area, clamp(Math.round(area.height * 0.38), 7, 22));
  const [details, hex] = splitLeftRight(lower, hexWidth(area.width >= 140 ? 16 : 8, view));
  if (!hasStatus) return { tree: upper, details, hex };
  const [tree, status] = splitLeftRight(upper, area.width >= 140 ? 50 : hex.width);
  return { tree, details, hex, status };
}

/**
 * Height is scarce here, so the focused pane takes rows from the tree, and long advice takes rows from the
 * hex.
 */
function stacked(area: Rect, state: UiState, hasStatus: boolean, view: ViewModel): PaneLayout {
  const { focus } = state;
  const share = (part: number, max: number) => Math.min(max, Math.round(area.height * part));
  const isLowFocus = focus === 'hex' || (focus === 'status' && hasStatus);
  const lowHeight = isLowFocus ? share(0.43, 20) : share(0.23, 10);
  const detailsHeight = focus === 'details' ? share(0.57, 30) : share(isLowFocus ? 0.23 : 0.33, 14);
  const wanted = isLowFocus ? 0 : 1 + view.measures.adviceRows(state, view, area.width);
  const rowsFromHex = clamp(wanted - detailsHeight, 0, lowHeight - MIN_PANE_HEIGHT);
  const [upper, low] = splitTopBottom(area, lowHeight - rowsFromHex);
  const [tree, details] = splitTopBottom(upper, detailsHeight + rowsFromHex);
  if (!hasStatus) return { tree, details, hex: low };
  const [hex, status] = splitLeftRight(low, low.width - 1 - hexWidth(low.width >= 76 ? 8 : 4, view));
  return { tree, details, hex, status };
}

/** The column at the right: the paper, and under it the status if there is room. */
function sidebarOf(area: Rect, focus: Pane, view: ViewModel): PaneLayout {
  if (!view.isTwoWay || area.height < MIN_HEIGHT_FOR_STATUS_UNDER_PAPER) return { paper: area };
  const [paper, status] = splitTopBottom(area, Math.round(area.height * (focus === 'status' ? 0.6 : 0.28)));
  return { paper, status };
}

export const isPaperShown = ({ showsPaper, size }: UiState): boolean =>
  showsPaper ?? size.columns >= MIN_WIDTH_FOR_AUTO_PAPER;

export function paneLayoutOf(state: UiState, view: ViewModel): PaneLayout {
  const { size, focus, isZoomed } = state;
  const y = headerHeight(view);
  const body = { x: 0, y, width: size.columns, height: Math.max(2, size.rows - y - 1) };
  if (isZoomed) return { [focus]: body };
  const hasPaper = isPaperShown(state) && size.columns >= PAPER_WIDTH + 24;
  if (!hasPaper && focus === 'paper') return { paper: body };
  const [area, paper] = hasPaper ? splitLeftRight(body, PAPER_WIDTH) : [body];
  if (area.width < MIN_SIZE_FOR_STACKED.width || area.height < MIN_SIZE_FOR_STACKED.height)
    return { [focus === 'paper' ? 'tree' : focus]: area, ...(paper && { paper }) };
  const sidebar = paper ? sidebarOf(paper, focus, view) : {};
  const hasStatus = view.isTwoWay && !sidebar.status;
  const isWide = area.width >= MIN_WIDTH_FOR_SIDE_BY_SIDE;
  return {
    ...(isWide ? sideBySide(area, hasStatus, view) : stacked(area, state, hasStatus, view)),
    ...sidebar,
  };
}
