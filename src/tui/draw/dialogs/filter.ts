import { FILTER_OPTIONS } from '../../state/filter.js';
import type { Dialog, UiState } from '../../state/state.js';
import type { ViewModel } from '../../state/view-model.js';
import type { StyledLine, StyledSpan } from '../line.js';
import { STYLES } from '../styles.js';
import { choiceLine, type DialogBox, inColumns, innerWidth } from './box.js';

const FILTER_COLUMN = 18;

export function filter(state: UiState, _: ViewModel, { index }: Dialog): DialogBox {
  const { only, hidden } = state.filter;
  const lines = FILTER_OPTIONS.flatMap((option, at): StyledLine[] => {
    const mark: StyledSpan = only.includes(option)
      ? ['[x] ', STYLES.good]
      : hidden.includes(option)
        ? ['[-] ', STYLES.error]
        : ['[ ] ', STYLES.dim];
    const line = choiceLine([mark, [option.name]], FILTER_COLUMN, at === index);
    return option.heading === FILTER_OPTIONS[at - 1]?.heading
      ? [line]
      : [[], [[` ${option.heading}`, STYLES.bold]], line];
  });
  const isGap = (line: StyledLine) => line.length === 0;
  const [, , kinds = 0, families = 0] = lines.flatMap((line, row) => (isGap(line) ? row : []));
  const half = families + 2 + Math.ceil((lines.length - families - 2) / 2);
  const columns = [
    lines.slice(1, kinds),
    lines.slice(kinds + 1, families),
    lines.slice(families + 1, half),
    [[], ...lines.slice(half)],
  ];
  if (innerWidth(state) >= FILTER_COLUMN * columns.length)
    return { title: 'Filter', lines: inColumns(columns, FILTER_COLUMN), selection: { from: 0, count: 1 } };
  const from = lines.findIndex((line) => line[0]?.[1] === STYLES.selected);
  return { title: 'Filter', lines: lines.slice(1), selection: { from: from - 1, count: 1 } };
}
