import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Importer } from "../../engine/importer";
import type { ReviewedTable, Role, Row } from "../../settings/types";
import { Section } from "../Section";

const [PAGE, MOST_COLUMNS] = [12, 80];
const OF_STOCKS: Partial<Record<Role, string>> = {
  ignore: "left out",
  year: "year",
  stock: "stock",
  series: "survey or fleet",
  catch: "catch",
  index: "index",
  value: "value, by series",
  se: "SE of ln index",
  cv: "CV of index",
  sd: "SE in index’s unit",
};
const OF_NETS: Partial<Record<Role, string>> = {
  ignore: "left out",
  unit: "unit",
  lake: "lake",
  year: "year",
  "length-mm": "length in mm",
  "length-cm": "length in cm",
  "length-in": "length in inches",
  marked: "marked",
  recaptured: "recaptured",
  unmarked: "unmarked",
};

interface Props {
  importer: Importer;
  table: ReviewedTable;
  position: number;
  /** The table, row and column that the reader refused. */
  fault: [number, number, number] | null;
}

/** Keeps what is being typed while new reviews come in. */
function Text({
  value,
  label,
  invalid,
  onChange,
}: {
  value: string;
  label: string;
  invalid?: boolean;
  onChange: (text: string) => void;
}): JSX.Element {
  return (
    <input
      key={value}
      type="text"
      aria-label={label}
      aria-invalid={invalid}
      defaultValue={value}
      spellcheck={false}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  );
}

export function SourceTable({ importer, table, position, fault }: Props): JSX.Element {
  const [from, setFrom] = useState(0);
  const [page, setPage] = useState<{ from: number; rows: Row[] }>({ from: 0, rows: [] });
  const [faultyRow, titles] = [fault?.[1], table.titles.slice(0, MOST_COLUMNS)];
  useEffect(() => (faultyRow === undefined ? undefined : setFrom(Math.max(0, faultyRow - 3))), [faultyRow]);
  useEffect(
    () =>
      void importer.rows(position, from).then(
        (rows) => setPage({ from, rows }),
        () => {},
      ),
    [importer, position, from, table],
  );
  const roles = Object.entries(importer.purpose === "gillnet" ? OF_NETS : OF_STOCKS);
  const name = (column: number): string => titles[column] || `column ${column + 1}`;
  const at = { table: position };
  return (
    <Section title={table.name}>
      <div class="job">
        {table.stock !== null && importer.purpose !== "gillnet" && (
          <label class="choice">
            Stock{" "}
            <Text
              label={`Stock of ${table.name}`}
              value={table.stock}
              onChange={(name) => importer.edit({ kind: "stock", ...at, name })}
            />
          </label>
        )}
        {table.rows > PAGE && (
          <input
            type="range"
            aria-label={`First row shown of ${table.name}`}
            min={0}
            max={table.rows - PAGE}
            value={from}
            onInput={(event) => setFrom(event.currentTarget.valueAsNumber)}
          />
        )}
        <span class="hint">{table.rows > PAGE && `Slide through its ${table.rows} rows.`}</span>
        <button onClick={() => (importer.edit({ kind: "insert", ...at }), setFrom(Math.max(0, table.rows + 1 - PAGE)))}>
          Add a row
        </button>
        <button onClick={() => importer.edit({ kind: "remove", ...at })}>Remove this table</button>
      </div>
      <div class="table sheet">
        <table aria-label={table.name}>
          <thead>
            <tr>
              <th scope="col">Row</th>
              {titles.map((title, column) => (
                <th key={column} scope="col" class={`role-${table.roles[column]}`}>
                  <select
                    aria-label={`Role of ${name(column)}`}
                    value={table.roles[column]}
                    onChange={(event) =>
                      importer.edit({ kind: "role", ...at, column, role: event.currentTarget.value as Role })
                    }
                  >
                    {roles.map(([role, words]) => (
                      <option key={role} value={role}>
                        {words}
                      </option>
                    ))}
                  </select>
                  <Text
                    label={`Title of ${name(column)}`}
                    value={title}
                    onChange={(text) => importer.edit({ kind: "title", ...at, column, text })}
                  />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {page.rows.map(({ number, cells }, offset) => (
              <tr key={number}>
                <th scope="row">{number}</th>
                {titles.map((_, column) => (
                  <td key={column} class={`role-${table.roles[column]}`}>
                    <Text
                      label={`Row ${number}, ${name(column)}`}
                      value={cells[column] ?? ""}
                      invalid={faultyRow === page.from + offset && fault?.[2] === column}
                      onChange={(text) => importer.edit({ kind: "cell", ...at, row: page.from + offset, column, text })}
                    />
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {table.titles.length > MOST_COLUMNS && (
        <p class="hint">
          The first {MOST_COLUMNS} of {table.titles.length} columns are shown. All are read.
        </p>
      )}
    </Section>
  );
}
