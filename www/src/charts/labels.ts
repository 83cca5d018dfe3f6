/** Where the names of points go, so that none covers another name or point. */

/** The width of an average letter. */
export const LETTER = 6.1;
const HEIGHT = 10;
const GAP = 5;
const DOT = 4;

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

function covers(name: Placed, dot: Label): boolean {
  const [from, to] = span(name);
  return from < dot.x + DOT && dot.x - DOT < to && name.y - HEIGHT < dot.y + DOT && dot.y - DOT < name.y;
}

/** Each takes the first free corner of its point. One that finds none is left to the chart's table. */
export function placeLabels(labels: Label[], { left, right, top, floor }: Frame, taken: Placed[] = []): Placed[] {
  const placed = [...taken];
  for (const label of labels) {
    const rows = [Math.max(top + 8, label.y - GAP), Math.min(floor - 2, label.y + GAP + 8)];
    const corners = rows.flatMap((y) => [false, true].map((isEnd) => ({ ...label, y, isEnd })));
    const inside = corners.filter((corner) => span(corner)[0] >= left && span(corner)[1] + 3 <= right);
    const free = (inside.length > 0 ? inside : corners).filter((corner) => !placed.some((it) => overlap(it, corner)));
    const clear = free.find((corner) => !labels.some((other) => other !== label && covers(corner, other)));
    // A number can be spared, and a name cannot.
    const chosen = clear ?? (label.text.length > 2 ? free[0] : undefined);
    if (chosen) placed.push(chosen);
  }
  return placed.slice(taken.length);
}
