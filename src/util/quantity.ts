const QUANTITY = /^\+?(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+)|(m)|([kMGTPE])|([KMGTPE])i)?$/;

/** A Kubernetes quantity, such as `1500m` or `4Gi`, as a number. Undefined unless it is one, and above zero. */
export function readQuantity(written: unknown): number | undefined {
  const [, digits, exponent = 0, milli, decimal, binary] = QUANTITY.exec(String(written).trim()) ?? [];
  const power = (unit = ' '): number => ' KMGTPE'.indexOf(unit.toUpperCase());
  const value =
    (Number(digits) * 10 ** Number(exponent) * 1000 ** power(decimal) * 1024 ** power(binary)) / (milli ? 1000 : 1);
  return value > 0 && Number.isFinite(value) ? value : undefined;
}
