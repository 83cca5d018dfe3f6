/** The controls of a harvest rule, for the forecast table and for the closed loop. */
import type { JSX } from "preact";
import { useMeasure } from "../hooks/useMeasure";
import type { Attempt, Refusal } from "../hooks/useRefusal";
import { ICES_RULE } from "../state/constants";
import type { HarvestRule, Stock } from "../state/types";
import { NumberBox } from "./NumberBox";
import { Term } from "./Term";

export const RULE_NAMES: Record<HarvestRule["kind"], string> = {
  hockey: "Hockey stick",
  f: "A multiple of Fmsy",
  "last-f": "The last F",
  catch: "A constant catch",
  trend: "The trend of the indices",
};

const LABELS: Record<string, string> = {
  catch: "Catch",
  multiple: "F/Fmsy",
  trigger: "Trigger, N/Nmsy",
  limit: "Limit, N/Nmsy",
  fractile: "Fractile",
};

export function newRule(kind: HarvestRule["kind"], stock: Stock): HarvestRule {
  if (kind === "hockey") return { ...ICES_RULE, kind };
  if (kind === "catch") return { kind, catch: Number((stock.catch.at(-1) ?? 0).toPrecision(3)) };
  return kind === "f" ? { kind, multiple: 0.8 } : { kind };
}

export function AddRule(props: { label: string; stock: Stock; onAdd: (rule: HarvestRule) => unknown }): JSX.Element {
  return (
    <select
      aria-label={props.label}
      value=""
      onChange={({ currentTarget }) => {
        props.onAdd(newRule(currentTarget.value as HarvestRule["kind"], props.stock));
        currentTarget.value = "";
      }}
    >
      <option value="" disabled>
        {props.label}…
      </option>
      {Object.entries(RULE_NAMES).map(([kind, name]) => (
        <option key={kind} value={kind}>
          {name}
        </option>
      ))}
    </select>
  );
}

interface Props {
  /** The rule's name among the others, which begins the accessible name of each box. */
  name: string;
  rule: HarvestRule;
  refusal: Refusal;
  onChange: Attempt<HarvestRule>;
}

export function RuleFields({ name, rule, refusal, onChange }: Props): JSX.Element {
  const { worded } = useMeasure();
  const all: Record<string, unknown> = rule;
  const numbers = Object.keys(LABELS).flatMap((key) => (key in rule ? [[key, Number(all[key])] as const] : []));
  return (
    <>
      {numbers.map(([key, value]) => (
        <label key={key}>
          <small>{key === "fractile" ? <Term of="Fractile" /> : worded(LABELS[key]!)}</small>
          <NumberBox
            label={`${name}, ${worded(LABELS[key]!)}`}
            {...{ value, refusal }}
            onChange={(typed) => onChange({ ...rule, [key]: typed })}
          />
        </label>
      ))}
    </>
  );
}
