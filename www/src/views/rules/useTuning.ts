/** The search for a rule's largest F that meets the goals. Each multiple that it tries is tested in place of the rule. */
import { useEffect, useState } from "preact/hooks";
import { useSession } from "../../hooks/session";
import { useStore } from "../../hooks/useStore";
import { useTerms } from "../../hooks/useTerms";
import { useToolkit } from "../../hooks/useToolkit";
import { HIGHEST_MULTIPLE } from "../../state/constants";
import { keyOf } from "../../state/store";
import type { RuleTest } from "../../state/types";
import { type ClosedLoop, useClosedLoop } from "./useClosedLoop";

interface Search {
  /** The position of the rule. */
  at: number;
  tried: [multiple: number, meets: boolean][];
  /** What the search began under. It ends when that changes. */
  under: string;
}

export interface Tuning {
  /** The position of the rule that is being tuned. */
  at: number | null;
  /** What the search is doing, or what it found. */
  said: string;
  /** Begins the search for a rule, or with null ends it. */
  tune(this: void, at: number | null): void;
}

function withMultiple(test: RuleTest, at: number, multiple: number): RuleTest {
  const { rule, assessor } = test.rules[at]!;
  return "multiple" in rule ? { ...test, rules: test.rules.with(at, { assessor, rule: { ...rule, multiple } }) } : test;
}

export function useTunedLoop(stock: string, test: RuleTest): [ClosedLoop, Tuning] {
  const toolkit = useToolkit();
  const { id, settings, project } = useStore(useSession().workspace);
  const set = useTerms("ruleTest");
  const under = (terms: RuleTest): string => keyOf([id, stock, settings, project.runs, project.advice, terms]);
  const [begun, setSearch] = useState<Search | null>(null);
  const [result, setResult] = useState({ said: "", under: "" });
  const search = begun?.under === under(test) ? begun : null;
  const next = search && toolkit.tuning(search.tried);
  const loop = useClosedLoop(
    stock,
    search && next?.kind === "try" ? withMultiple(test, search.at, next.multiple) : test,
  );

  useEffect(() => {
    // An effect runs a frame late, and the user may have begun or ended a search meanwhile.
    const advance = (to: Search | null): void => setSearch((now) => (now === begun ? to : now));
    if (!search || !next) return advance(null);
    const { at, tried } = search;
    if (next.kind === "try") {
      const tallies = loop.tested?.tallies[at] ?? [];
      if (tallies.reduce((sum, { futures }) => sum + futures, 0) === test.futures)
        advance({ ...search, tried: [...tried, [next.multiple, toolkit.meetsGoals(tallies, test)]] });
      return;
    }
    advance(null);
    if (next.kind === "out-of-reach")
      return setResult({ said: `No F makes rule ${at + 1} meet the goals for ${stock}.`, under: under(test) });
    const tuned = withMultiple(test, at, next.multiple);
    const how = next.multiple < HIGHEST_MULTIPLE ? "in steps of 0.05" : "of those that are tried";
    const said = `Rule ${at + 1} is tuned to ${next.multiple} Fmsy, the highest ${how} that meets the goals for ${stock}.`;
    setResult({ said, under: under(tuned) });
    set(tuned);
    // eslint-disable-next-line hooks/exhaustive-deps -- the rest follows from these
  }, [begun, search, loop.tested]);

  function tune(at: number | null): void {
    setSearch(at === null ? null : { at, tried: [], under: under(test) });
    if (at !== null) loop.job[1](true);
  }
  const said =
    search && next?.kind === "try"
      ? `Tuning rule ${search.at + 1}: try ${search.tried.length + 1} of 5 is ${next.multiple} Fmsy.`
      : result.under === under(test)
        ? result.said
        : "";
  return [loop, { at: search?.at ?? null, said, tune }];
}
