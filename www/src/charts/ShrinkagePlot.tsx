import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Summary } from "../settings/types";
import { AXIS_HEIGHT, Axis, type Scale, scaleFor } from "./Axis";
import type { Domain } from "./domains";
import { type Drawing, EasedPaths, circle, through } from "./EasedPaths";
import { memo } from "./memo";
import { stockColour } from "./quantities";
import { useSize } from "./useSize";

export interface ShrinkageRow {
  stock: string;
  alone: Summary | undefined;
  pooled: Summary | undefined;
  /** Whether pooling moves the median by more than Monte Carlo error. */
  moved: boolean;
  truth: number | undefined;
}

interface Props {
  rows: ShrinkageRow[];
  groupMean: Summary | null;
  domain: Domain;
}

const TOP = 22;

export const ShrinkagePlot = memo(function ShrinkagePlot({ rows, groupMean, domain }: Props): JSX.Element {
  const [ref, { width }] = useSize();
  // On a narrow page the names stand above their rows.
  const [margin, rowHeight] = width > 600 ? [220, 56] : [0, 72];
  const floor = TOP + rows.length * rowHeight + 8;
  const x = useMemo(() => scaleFor(domain, [margin + 4, width - 4], false).clamp(true), [domain, margin, width]);
  const axis = useMemo(() => <Axis scale={x} y={floor} />, [x, floor]);
  return (
    <div ref={ref} class="plot" style={{ height: `${floor + AXIS_HEIGHT + 18}px` }}>
      {width > 0 && (
        <svg
          width={width}
          height={floor + AXIS_HEIGHT + 18}
          role="img"
          aria-label="Growth rate of each stock, alone and pooled"
        >
          {groupMean && <GroupMean summary={groupMean} x={x} floor={floor} />}
          {rows.map((row, place) => (
            <g
              key={row.stock}
              style={{ color: stockColour(place) }}
              transform={`translate(0,${TOP + (place + 1) * rowHeight - 26})`}
            >
              <text class="name label" y={margin ? 4 : -24}>
                {margin && row.stock.length > 33 ? `${row.stock.slice(0, 20)}…${row.stock.slice(-12)}` : row.stock}
              </text>
              <Row row={row} x={x} labelled={place === 0} />
            </g>
          ))}
          {axis}
          <text class="axis-title" x={(margin + width) / 2} y={floor + AXIS_HEIGHT + 14} text-anchor="middle">
            Growth rate r, per year
          </text>
        </svg>
      )}
    </div>
  );
});

/** The ends of the 95% interval and the median, in pixels. */
function marksOf(summary: Summary | undefined, x: Scale): number[] {
  return summary ? [0, 2, 4].map((i) => x(summary.quantiles[i]!)) : [];
}

function GroupMean({ summary, x, floor }: { summary: Summary; x: Scale; floor: number }): JSX.Element {
  const drawing = useMemo(
    (): Drawing => ({
      positions: [marksOf(summary, x)],
      paths: ([[low = 0, median = 0, high = 0] = []]) => [
        through([low, TOP, high, TOP, high, floor, low, floor]),
        through([median, TOP - 5, median, floor]),
      ],
    }),
    [summary, x, floor],
  );
  return (
    <>
      <EasedPaths classes={["group-band", "group-mean"]} drawing={drawing} />
      <text x={x(summary.quantiles[2])} y={12} text-anchor="middle">
        group mean
      </text>
    </>
  );
}

function intervalPaths([low, median = 0, high = 0]: number[], y: number): string[] {
  return low === undefined ? ["", ""] : [through([low, y, high, y]), circle(median, y, 4.5)];
}

const ROW_CLASSES = [
  "posterior pull",
  "posterior alone",
  "posterior alone dot",
  "posterior pooled",
  "posterior pooled dot",
];

function Row({ row, x, labelled }: { row: ShrinkageRow; x: Scale; labelled: boolean }): JSX.Element {
  const { alone, pooled, moved, truth } = row;
  const aloneY = pooled ? -9 : 0;
  const drawing = useMemo(
    (): Drawing => ({
      positions: [marksOf(alone, x), marksOf(pooled, x)],
      paths: ([from = [], to = []]) => [
        moved ? through([from[1] ?? 0, aloneY, to[1] ?? 0, 9]) : "",
        ...intervalPaths(from, aloneY),
        ...intervalPaths(to, 9),
      ],
    }),
    [alone, pooled, moved, aloneY, x],
  );
  const label = (text: string, summary: Summary | undefined, y: number): JSX.Element | undefined =>
    summary && (
      <text class={`label of-${text}`} x={Math.max(44, x(summary.quantiles[0]) - 7)} y={y + 4} text-anchor="end">
        {text}
      </text>
    );
  return (
    <>
      <EasedPaths classes={ROW_CLASSES} drawing={drawing} />
      {labelled && label("alone", alone, aloneY)}
      {labelled && label("pooled", pooled, 9)}
      {truth !== undefined && (
        <g class="truth" transform={`translate(${x(truth)},${pooled ? 21 : 13})`}>
          <path d="M0,-5l4.5,8h-9z" />
          <text class="label" x={-8} y={4} text-anchor="end">
            true value
          </text>
        </g>
      )}
    </>
  );
}
