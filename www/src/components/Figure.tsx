import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { type Cell, type TableCell, savedRows, shown } from "../charts/cells";
import { Chart, type ChartProps, runsOffTheTop } from "../charts/Chart";
import { tableOf } from "../charts/layers";
import { saveTable } from "../export/files";
import { useStamp } from "../hooks/stamp";
import { PictureTools } from "./PictureTools";
import { Table } from "./Table";

interface Frame {
  title: string;
  /** One sentence on how to read it. Null where one lead speaks for many small figures. */
  note?: ComponentChildren;
  /** From older settings, or from too few draws. It is faded, and cannot be saved. */
  stale?: boolean;
  wide?: boolean;
}

function Framed({
  title,
  note,
  stale,
  wide,
  rows,
  tools,
  children,
}: Frame & { rows: () => Cell[][]; tools?: JSX.Element; children: ComponentChildren }): JSX.Element {
  const stamp = useStamp();
  return (
    <figure class={`${stale ? "stale" : ""} ${wide ? "wide" : ""}`} aria-label={title}>
      <div class="heading">
        <h3>{title}</h3>
        <span class="tools">
          {tools}
          <button
            class="link"
            disabled={stale}
            aria-label={`Save ${title} as CSV`}
            onClick={() => saveTable(title, rows(), stamp().json)}
          >
            CSV
          </button>
        </span>
      </div>
      {children}
      {note && <figcaption>{note}</figcaption>}
    </figure>
  );
}

/** A chart with its title, its table and its exports. */
export function Figure(props: Frame & ChartProps): JSX.Element {
  const { title, x, y, layers, height = 200, stale = false } = props;
  const [open, setOpen] = useState(false);
  const rows = (): Cell[][] => tableOf(layers, x, y);
  const [columns = [], ...body] = open ? rows().map((row) => row.map(shown)) : [];
  const tools = (
    <>
      <button class="link" aria-label={`Table of ${title}`} aria-expanded={open} onClick={() => setOpen(!open)}>
        Table
      </button>
      <PictureTools name={title} disabled={stale} part={(button) => button.closest("figure")} />
    </>
  );
  const note =
    props.note !== null && runsOffTheTop(props) ? <>{props.note} Some values run off the top.</> : props.note;
  return (
    <Framed {...props} {...{ note, rows, tools }}>
      <Chart description={title} {...{ x, y, layers, height }} />
      {open && <Table caption={title} untitled columns={columns} words={1} rows={body} />}
    </Framed>
  );
}

/** A table with its title and its export. Text belongs in the first `words` columns alone. */
export function TableFigure(
  props: Frame & { columns: string[]; words?: number; rows: TableCell[][]; shaded?: boolean },
): JSX.Element {
  const { title, columns, words = 1, rows } = props;
  const shade = (cell: TableCell): string => {
    const chance = Array.isArray(cell) ? Number(cell[0]) : NaN;
    return chance >= 0.6 ? "high" : chance >= 0.5 ? "even" : "low";
  };
  const shades = props.shaded ? rows.map((row) => row.map(shade)) : undefined;
  return (
    <Framed {...props} rows={() => savedRows(columns, rows)}>
      <Table caption={title} untitled {...{ columns, words, shades }} rows={rows.map((row) => row.map(shown))} />
    </Framed>
  );
}
