import { SEVERITIES } from '../../decoder/findings.js';
import { FAMILIES } from '../../dissectors/spec/command.js';
import { kindOf } from '../store/entry-template.js';
import type { ItemIndex } from '../store/item-index.js';

export interface FilterOption {
  readonly name: string;
  readonly heading: string;
  /** Ticked options are combined with OR within a group, and with AND between groups. */
  readonly group: 'direction' | 'type' | 'severity';
  readonly test: (itemIndex: ItemIndex, index: number) => boolean;
}

export interface DisplayFilter {
  readonly stream: number | undefined;
  readonly only: readonly FilterOption[];
  readonly hidden: readonly FilterOption[];
}

export const NO_FILTER: DisplayFilter = { stream: undefined, only: [], hidden: [] };

export const FILTER_OPTIONS: readonly FilterOption[] = [
  ...(['to-printer', 'from-printer'] as const).map((name): FilterOption => ({
    name: name.replace('-', ' '),
    heading: 'Direction',
    group: 'direction',
    test: ({ entries }, index) => entries.flowAt(index).direction === name,
  })),
  ...SEVERITIES.map((name): FilterOption => ({
    name,
    heading: 'Severity',
    group: 'severity',
    test: ({ findings }, index) => findings.has(index, name),
  })),
  ...(['command', 'text', 'reply', 'unknown', 'gap', 'event'] as const).map((name): FilterOption => ({
    name,
    heading: 'Kind',
    group: 'type',
    test: ({ entries }, index) => kindOf(entries.templateAt(index)) === name,
  })),
  ...FAMILIES.map((family): FilterOption => ({
    name: family === 'text' ? 'text style' : family,
    heading: 'Command family',
    group: 'type',
    test: ({ entries }, index) => {
      const template = entries.templateAt(index);
      return 'family' in template && template.family === family;
    },
  })),
];

export const isFiltering = ({ stream, only, hidden }: DisplayFilter): boolean =>
  stream !== undefined || only.length + hidden.length > 0;

export const describeFilter = ({ stream, only, hidden }: DisplayFilter): string =>
  [
    ...(stream === undefined ? [] : [`stream ${stream}`]),
    ...only.map(({ name }) => name),
    ...hidden.map(({ name }) => `no ${name}`),
  ].join(', ');

/** Toggles an option in one list, and removes it from the other. */
export function toggleOption(
  filter: DisplayFilter,
  option: FilterOption,
  list: 'only' | 'hidden',
): DisplayFilter {
  const without = (options: readonly FilterOption[]) => options.filter((each) => each !== option);
  const cleared = { ...filter, only: without(filter.only), hidden: without(filter.hidden) };
  return filter[list].includes(option) ? cleared : { ...cleared, [list]: [...cleared[list], option] };
}

export function predicateOf(
  { stream, only, hidden }: DisplayFilter,
  itemIndex: ItemIndex,
): (index: number) => boolean {
  const groups = [...new Set(only.map(({ group }) => group))].map((name) =>
    only.filter(({ group }) => group === name),
  );
  return (index) => {
    if (stream !== undefined && itemIndex.entries.flowAt(index).streamIndex.stream.info.id !== stream)
      return false;
    const passes = ({ test }: FilterOption) => test(itemIndex, index);
    return !hidden.some(passes) && groups.every((options) => options.some(passes));
  };
}
