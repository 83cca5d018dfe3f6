/** Where the names of points go, so that none covers another. */

/** The width of an average letter. */
export const LETTER = 6.1;
const HEIGHT = 10;
const GAP = 5;

interface Label {
  x: number;
  y: number;
  text: string;
}

/** `y` is the baseline, and the text ends before `x` if `isEnd`. */
export type Placed = Label & { isEnd: boolean };
type Frame = Record<"left" | "right" | "top" | "floor", number>;

function span({ x, text, isEnd }: Placed): [number, number] {
  const width = LETTER * text.length;
  return isEnd ? [x - GAP - width, x - GAP] : [x + GAP, x + GAP + width];
}

/** Two numbers closer than a letter would read as one. */
function overlap(one: Placed, other: Placed): boolean {
  const [[from, to], [start, end]] = [span(one), span(other)];
  return Math.abs(one.y - other.y) < HEIGHT && from < end + LETTER && start < to + LETTER;
}

/** Each takes the first free corner of its point. One that finds none is left to the chart's table. */
export function placeLabels(labels: Label[], { left, right, top, floor }: Frame, taken: Placed[] = []): Placed[] {
  const placed = [...taken];
  for (const label of labels) {
    const rows = [Math.max(top + 8, label.y - GAP), Math.min(floor - 2, label.y + GAP + 8)];
    const corners = rows.flatMap((y) => [false, true].map((isEnd) => ({ ...label, y, isEnd })));
    const inside = corners.filter((corner) => span(corner)[0] >= left && span(corner)[1] + 3 <= right);
    const free = (inside.length > 0 ? inside : corners).find((corner) => !placed.some((it) => overlap(it, corner)));
    if (free) placed.push(free);
  }
  return placed.slice(taken.length);
}
