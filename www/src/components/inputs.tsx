import type { ComponentChildren, JSX } from "preact";

interface ChoiceProps<Key extends string> {
  label: string;
  value: Key;
  options: Key[] | Record<Key, string>;
  disabled?: boolean;
  onChange: (value: Key) => unknown;
}

export function Choice<Key extends string>({
  label,
  value,
  options,
  disabled,
  onChange,
}: ChoiceProps<Key>): JSX.Element {
  const entries = Array.isArray(options) ? options.map((key) => [key, key]) : Object.entries<string>(options);
  return (
    <label class="choice">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(event.currentTarget.value as Key)}
      >
        {entries.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Tick({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange: (checked: boolean) => unknown;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />{" "}
      <span>{children}</span>
    </label>
  );
}
