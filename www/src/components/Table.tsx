import type { JSX } from "preact";

interface Props {
  caption: string;
  columns: string[];
  /** How many of the first columns hold words; the rest hold numbers. */
  words: number;
  rows: string[][];
  /** Where a heading above it already says what it is. */
  untitled?: boolean;
  /** The class of each cell that holds a number. */
  shades?: string[][] | undefined;
}

export function Table({ caption, columns, words, rows, untitled, shades }: Props): JSX.Element {
  const align = (column: number): string | undefined => (column < words ? undefined : "number");
  return (
    <div class="table" tabIndex={0} role="group" aria-label={caption}>
      <table aria-label={untitled ? caption : undefined}>
        {!untitled && <caption>{caption}</caption>}
        <thead>
          <tr>
            {columns.map((title, column) => (
              <th key={column} scope="col" class={align(column)}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} class={align(column) && `number ${shades?.[row]?.[column] ?? ""}`}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
