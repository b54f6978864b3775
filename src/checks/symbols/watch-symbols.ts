import type { CheckContext, Hooks } from '../../decoder/check.js';
import type { CommandItem } from '../../decoder/items.js';
import type { MatrixSymbology } from '../../dissectors/spec/actions.js';
import type { SymbolRequest } from '../../dissectors/symbols/matrix.js';

/** Hooks that call `onPrint` for each 2D symbol that is printed, whether it was stored first or not. */
export function watchSymbols(
  context: CheckContext,
  onPrint: (item: CommandItem, order: SymbolRequest) => void,
): Hooks['actions'] {
  const stored = new Map<MatrixSymbology, { order: SymbolRequest; offset: number }>();
  let resetAt = -1;
  context.keeps(() => Array.from(stored.values(), ({ order }) => order.data));
  return {
    reset: ({ offset }) => void (resetAt = offset),
    storeSymbol: ({ offset }, order) => void stored.set(order.symbology, { order, offset }),
    printSymbol(item, { symbology }) {
      const latest = stored.get(symbology);
      if (latest && latest.offset > resetAt) onPrint(item, latest.order);
    },
    symbol: (item, action) =>
      onPrint(item, { ...action, symbology: action.symbology ?? item.settings.directSymbology }),
  };
}
