export type JsonObject = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isWithin = (value: unknown, low: number, high: number): value is number =>
  typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high;

/** Parses a JSON key such as "17" as a byte value. */
export const byteOfKey = (key: string): number | undefined =>
  /^\d{1,3}$/.test(key) && Number(key) < 256 ? Number(key) : undefined;

export const DPI_RANGE = [50, 1200] as const;
export const WIDTH_RANGE = [8, 4096] as const;
