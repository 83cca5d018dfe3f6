import type { Page } from "playwright-core";
import { expect } from "vitest";

/** Saves every table on show, and checks that no cell mixes figures with text, or holds several. */
export async function expectPlainTables(page: Page) {
  const files = await page.evaluate(async () => {
    const [blobs, original] = [[] as Blob[], Object.getOwnPropertyDescriptor(URL, "createObjectURL")!];
    const stop = Object.assign(document.createElement("a"), { click() {} });
    URL.createObjectURL = (blob) => (blobs.push(blob as Blob), "blob:none");
    document.createElement = (() => stop) as never;
    document
      .querySelectorAll<HTMLElement>("figure:not(:has(.chart)) [aria-label$='as CSV']")
      .forEach((one) => one.click());
    Reflect.deleteProperty(document, "createElement");
    Object.defineProperty(URL, "createObjectURL", original);
    return Promise.all(blobs.map((blob) => blob.text()));
  });
  for (const file of files) {
    const [header, ...rows] = file
      .trimEnd()
      .split("\n")
      .map((line) => [...line.matchAll(/(?:^|,)("(?:[^"]|"")*"|[^,]*)/g)].map(([, cell]) => cell!));
    for (const row of rows) {
      expect(row, file).toHaveLength(header!.length);
      const isNumber = (cell: string) => cell === "" || Number.isFinite(Number(cell));
      expect(
        row.slice(0, -1).filter((cell) => !isNumber(cell) && !/^"?[a-z]/i.test(cell)),
        file,
      ).toEqual([]);
    }
    expect(header!.join()).toMatch(/^[ -~]+$/);
  }
  return files;
}
