/** A number as people type it, or NaN. A comma that cannot separate thousands is a decimal one. */
export function parseNumber(typed: string): number {
  let text = typed.replace("−", "-").replace(/\s/g, "");
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) {
    // 1,200 is twelve hundred to some and 1.2 to others. The page writes it for the first, and shows what it read.
    text = text.replaceAll(",", "");
  } else if (!text.includes(".")) {
    text = text.replace(",", ".");
  }
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : NaN;
}
