import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { AXIS_HEIGHT } from "./Axis";
import type { Domain } from "./domains";
import { compact } from "./format";
import { LETTER, type Placed, placeLabels } from "./labels";
import { type AxisSpec, type Layer, type Point, extent } from "./layers";
import { type Scale, scaleFor, ticksOf } from "./scale";
import { type Size, inEms, useSize } from "./useSize";

export interface ChartProps {
  x: AxisSpec;
  y: AxisSpec;
  layers: Layer[];
  /** In chart units. Null leaves it to the style sheet. */
  height?: number | null;
}

const [TOP, TITLE, LINE] = [22, 17, 13];

function domainOf({ from, to, log, years, rows }: AxisSpec, all: number[]): Domain {
  if (rows) return [rows.length - 0.5, -0.5];
  const values = log ? all.filter((value) => value > 0) : all;
  let [low, high] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  if (low > high) [low, high] = [1, 2];
  if (log) return [from ?? low / 1.15, to ?? high * 1.15];
  if (years) return [from ?? low - 0.6, to ?? high + 0.6];
  const margin = 0.04 * (high - (from ?? low)) || 0.5;
  return [from ?? low - margin, to ?? high + margin];
}

/** Whether any of the chart's data lie above its y axis. */
export function runsOffTheTop({ y, layers }: ChartProps): boolean {
  const data = layers.filter(({ name }) => name).map((layer) => ({ ...layer, clipped: false }));
  const [, top] = domainOf(y, extent(layers, "y"));
  return !y.rows && extent(data, "y").some((value) => value > top);
}

function ticks(scale: Scale, { years, percent, bare, rows }: AxisSpec, room: number): [number, string][] {
  if (rows) return rows.map((name, row) => [row, name]);
  const values = years ? ticksOf(scale, room).filter(Number.isInteger) : ticksOf(scale, room);
  return bare
    ? []
    : values.map((tick) => [tick, years ? String(tick) : percent ? `${Math.round(100 * tick)}%` : compact(tick)]);
}

/** Any chart that is not a live posterior. */
export function Chart({ description, height = 200, ...props }: ChartProps & { description: string }): JSX.Element {
  const [ref, size] = useSize();
  const style = height === null ? undefined : { height: inEms(height) };
  return (
    <div ref={ref} class="plot chart" style={style} data-busy={size.width === 0 || undefined}>
      {size.width > 0 && (
        <svg viewBox={`0 0 ${size.width} ${size.height}`} role="img" aria-label={description}>
          <Drawn {...props} {...size} />
        </svg>
      )}
    </div>
  );
}

function Drawn({ x: across, y: up, layers, width, height }: ChartProps & Size): JSX.Element {
  const clip = useId();
  const floor = height - AXIS_HEIGHT - (across.label ? TITLE : 0);
  const y = scaleFor(domainOf(up, extent(layers, "y")), [floor, up.rows ? 14 : TOP], !!up.log);
  const yTicks = ticks(y, up, Math.max(3, Math.floor(floor / 32)));
  const labelled = layers.filter(({ label, line }) => label && line?.length);
  const room = (texts: string[], share: number): number =>
    Math.min(share * width, 10 + LETTER * Math.max(0, ...texts.map((text) => text.length)));
  const [left, margin] = [
    room(
      yTicks.map(([, text]) => text),
      0.45,
    ),
    room(
      labelled.map(({ label = "" }) => label),
      0.3,
    ),
  ];
  const x = scaleFor(domainOf(across, extent(layers, "x")), [left, width - margin], !!across.log);
  const cut = (text: string, space: number): string =>
    text.length * LETTER > space - 9 ? `${text.slice(0, space / LETTER - 2)}…` : text;
  // The names stand at the lines' ends, pushed apart from the bottom up.
  const ends = labelled
    .map((layer) => ({ layer, at: Math.max(TOP, Math.min(floor, y(layer.line!.at(-1)![1]) || floor)) }))
    .sort((a, b) => b.at - a.at);
  ends.forEach(
    (end, i) =>
      (end.at = Math.max(TOP - 7 + LINE * (ends.length - i), Math.min(end.at, (ends[i - 1]?.at ?? Infinity) - LINE))),
  );
  const captions = layers.flatMap((layer) => captionOf(layer, x, y));
  return (
    <>
      <clipPath id={clip}>
        <rect
          x={left}
          y={up.rows ? 0 : TOP - 5}
          width={width - margin - left}
          height={floor - (up.rows ? 0 : TOP - 5)}
        />
      </clipPath>
      <g class="axis">
        {yTicks.map(([tick, text]) => (
          <g key={tick}>
            <line class="gridline" x1={left} x2={width - margin} y1={y(tick)} y2={y(tick)} />
            <text x={left - 6} y={y(tick) + 4} text-anchor="end">
              {cut(text, left)}
            </text>
          </g>
        ))}
        <line x1={left} x2={width - margin} y1={floor} y2={floor} />
        {ticks(x, across, Math.max(4, Math.floor((width - left - margin) / 62))).map(([tick, text]) => (
          <g key={tick}>
            <line x1={x(tick)} x2={x(tick)} y1={floor} y2={floor + 4} />
            <text x={Math.min(x(tick), width - 3.1 * text.length)} y={floor + 16} text-anchor="middle">
              {text}
            </text>
          </g>
        ))}
        <text y={11}>{up.label}</text>
        <text x={(left + width - margin) / 2} y={height - 4} text-anchor="middle">
          {across.label}
        </text>
      </g>
      <g clip-path={`url(#${clip})`}>
        {layers.map((layer, at) => (
          <Marks key={at} {...{ layer, x, y, captions }} />
        ))}
      </g>
      {ends.map(({ layer: { label = "", colour = "ink" }, at }) => (
        <text key={label} x={width - margin + 5} y={at + 4} style={{ fill: `var(--${colour})` }}>
          {cut(label, margin)}
        </text>
      ))}
    </>
  );
}

/** A quadrant's name stands at its top, since lightly fished stocks crowd the floor. */
function captionOf({ quadrant, label }: Layer, x: Scale, y: Scale): Placed[] {
  if (!quadrant || !label) return [];
  const [[left, right], [floor, top], [, middle, isRight, isUp]] = [x.range, y.range, quadrant];
  return [
    { x: isRight ? right : left, y: Math.min(floor - 6, (isUp ? top : y(middle)) + 14), text: label, isEnd: isRight },
  ];
}

function Marks({ layer, x, y, captions }: { layer: Layer; x: Scale; y: Scale; captions: Placed[] }): JSX.Element {
  const {
    line = [],
    points = [],
    bars = [],
    band = [],
    uprights = [],
    flats = [],
    texts = [],
    ruleX,
    ruleY,
    quadrant,
    label,
  } = layer;
  const [[left, right], [floor, top]] = [x.range, y.range];
  const pixel = (scale: Scale, value: number, start: number): number => {
    const at = scale(value);
    return Math.round(10 * Math.max(-5000, Math.min(5000, Number.isNaN(at) ? start : at))) / 10;
  };
  const [px, py] = [
    (value: number): number => pixel(x, value, left),
    (value: number): number => pixel(y, value, floor),
  ];
  const known = <Values extends (number | undefined)[]>(list: Values[]): Values[] =>
    list.filter((values) => !values.some(Number.isNaN));
  const path = (list: Point[]): string =>
    known(list)
      .map(([a, b], at) => `${at ? "L" : "M"}${px(a)},${py(b)}`)
      .join("");
  const colour = `var(--${layer.colour ?? (line.length + points.length ? "ink" : "muted")})`;
  const isRule = (ruleX ?? ruleY) !== undefined;
  const strokes = [
    path(line),
    ...known(uprights).map(([at, low, high]) =>
      path([
        [at, low],
        [at, high],
      ]),
    ),
    ...known(flats).map(([at, low, high]) =>
      path([
        [low, at],
        [high, at],
      ]),
    ),
    ruleX === undefined ? "" : `M${px(ruleX)},${floor}V${top}`,
    ruleY === undefined ? "" : `M${left},${py(ruleY)}H${right}`,
  ].join("");
  const half = Math.min(14, 0.38 * (x(1) - x(0)));
  const fills = [
    path([
      ...known(band).map(([at, low]): Point => [at, low]),
      ...known(band)
        .map(([at, , high]): Point => [at, high])
        .reverse(),
    ]),
    ...known(bars).map(([at, value]) => `M${px(at) - half},${py(0)}V${py(value)}h${2 * half}V${py(0)}z`),
    quadrant
      ? `M${px(quadrant[0])},${py(quadrant[1])}H${quadrant[2] ? right : left}V${quadrant[3] ? top : floor}H${px(quadrant[0])}z`
      : "",
  ].join("");
  const dots = known(points)
    .map(([a, b, radius = 2.6]) => `M${px(a) - radius},${py(b)}a${radius},${radius} 0 1 0 0,-0.01z`)
    .join("");
  const names = placeLabels(
    texts.map(([a, b, text]) => ({ x: px(a), y: py(b), text })),
    { left, right, top, floor },
    captions,
  );
  const note = (at: number, baseline: number, text: string, isEnd: boolean): JSX.Element => (
    <text
      key={`${at} ${text}`}
      class="label"
      x={at + (isEnd ? -5 : 5)}
      y={baseline}
      text-anchor={isEnd ? "end" : "start"}
    >
      {text}
    </text>
  );
  return (
    <>
      <g opacity={layer.opacity}>
        {fills && <path d={fills} style={{ fill: colour }} />}
        {strokes && (
          <path
            d={strokes}
            style={{ fill: "none", stroke: colour }}
            stroke-width={layer.width ?? (isRule ? 1 : 1.4)}
            stroke-linejoin="round"
            stroke-dasharray={(layer.dashed ?? isRule) ? "4 3" : undefined}
          />
        )}
        {dots && (
          <path
            d={dots}
            style={layer.hollow ? { fill: "var(--paper)", stroke: colour } : { fill: colour }}
            stroke-width={1.4}
          />
        )}
      </g>
      {[...names, ...captionOf(layer, x, y)].map(({ x, y, text, isEnd }) => note(x, y, text, isEnd))}
      {label && ruleY !== undefined && note(right, py(ruleY) - 4, label, true)}
      {label && ruleX !== undefined && note(px(ruleX), top + 8, label, px(ruleX) > 0.7 * right)}
    </>
  );
}
