import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import type { Family } from "../../state/families";
import { NumberBox } from "../NumberBox";
import { type Attempt, useRefusal } from "../../hooks/useRefusal";

export interface Field {
  label: string;
  value: number | null;
  placeholder?: string;
  /** Why this one has no effect, if it has none. */
  idle?: string | undefined;
  onChange: Attempt<number>;
  onClear?: Attempt<null>;
}

interface FieldsProps {
  title: string;
  fields: Field[];
  /** Why these have no effect, if they have none. */
  idle?: string | undefined;
  children?: ComponentChildren;
}

/** A titled row of number boxes. */
export function Fields({ title, fields, idle, children }: FieldsProps): JSX.Element {
  const [id, refusal] = [useId(), useRefusal()];
  const reason = idle ?? fields.find((field) => field.idle)?.idle;
  return (
    <div class="fields" role="group" aria-labelledby={id}>
      <span id={id} class="name">
        {title}
      </span>
      {children}
      <div class="boxes">
        {fields.map(({ label, idle: own, ...field }) => (
          <label key={label}>
            <small>{label}</small>
            <NumberBox
              {...field}
              label={`${title}, ${label}`}
              disabled={(idle ?? own) !== undefined}
              refusal={refusal}
            />
          </label>
        ))}
      </div>
      {reason && <p class="hint">{reason}</p>}
      {refusal.message}
    </div>
  );
}

interface Props<Prior> {
  title: string;
  families: Family<Prior>[];
  prior: Prior;
  onChange: Attempt<Prior>;
  idle?: string | undefined;
  children?: ComponentChildren;
}

/** A choice of family, and the numbers of the chosen one. */
export function FamilyEditor<Prior extends { family: string }>({
  title,
  families,
  prior,
  onChange,
  idle,
  children,
}: Props<Prior>): JSX.Element {
  const refusal = useRefusal();
  const chosen = families.findIndex(({ initial }) => initial.family === prior.family);
  const fields = Object.entries(families[chosen]?.fields ?? {}).map(([key, label]): Field => ({
    label,
    value: Reflect.get(prior, key) as number | null,
    onChange: (value) => onChange({ ...prior, [key]: value }),
  }));
  return (
    <Fields {...{ title, fields, idle }}>
      <select
        aria-label={`${title}, family`}
        value={chosen}
        disabled={idle !== undefined}
        onChange={({ currentTarget: select }) =>
          refusal.report(onChange(families[select.selectedIndex]?.initial ?? prior))
        }
      >
        {families.map(({ label }, place) => (
          <option key={label} value={place}>
            {label}
          </option>
        ))}
      </select>
      {children}
      {refusal.message}
    </Fields>
  );
}
