/** The lesson's steps: each has one control, which sets up the simulation and the fit. */
import type { Catalogue, Design, Settings } from "../../state/types";

export interface Step {
  title: string;
  control: {
    label: string;
    unit?: string;
    range: [number, number];
    initial: number;
    log?: boolean;
    step?: number;
  } | null;
  /** What the picture shows of r. */
  shows: "nothing" | "alone" | "pooled";
}

export const STEPS: Step[] = [
  {
    title: "Three stocks",
    shows: "nothing",
    control: { label: "Yearly catch", unit: "tonnes", range: [0, 250], initial: 100, step: 1 },
  },
  {
    title: "Prior to posterior",
    shows: "alone",
    control: { label: "Median of the prior", range: [0.08, 0.6], initial: 0.2 },
  },
  {
    title: "Each on its own",
    shows: "alone",
    control: { label: "Median of the prior", range: [0.08, 0.6], initial: 0.1 },
  },
  {
    title: "Pool them",
    shows: "pooled",
    control: { label: "Allowed difference", unit: "CV", range: [0.02, 1], initial: 0.25, log: true },
  },
  {
    title: "Take data away",
    shows: "pooled",
    control: { label: "Years of survey for A", range: [2, 30], initial: 30, step: 1 },
  },
  {
    title: "Widen the prior",
    shows: "pooled",
    control: { label: "Variance of the prior", unit: "of ln r", range: [0.1, 1.5], initial: 0.5, log: true },
  },
  { title: "Does it help?", shows: "pooled", control: null },
  {
    title: "When it hurts",
    shows: "pooled",
    control: { label: "True r of stock B", range: [0.05, 0.4], initial: 0.1 },
  },
];

/** The value that a step's control takes for one that was typed or linked, if it takes any. */
export function allowed(control: Step["control"], value: number | undefined): number | undefined {
  if (!control || value === undefined || !(value >= control.range[0] && value <= 1.05 * control.range[1]))
    return undefined;
  return control.step === 1 ? Math.round(value) : value;
}

/** `step` counts from 1. */
export function setUp(
  { design, designSettings }: Catalogue,
  step: number,
  value: number,
): { design: Design; settings: Settings } {
  const { priors } = designSettings;
  const cv = step === 4 ? value : step === 8 ? 0.1 : 0.25;
  const r = {
    family: "lognormal" as const,
    median: step === 2 || step === 3 ? value : 0.2,
    variance: step === 6 ? value : 0.5,
  };
  return {
    design: { ...design, firstStockYears: step === 5 ? value : null, secondStockR: step === 8 ? value : null },
    settings: {
      ...designSettings,
      model: STEPS[step - 1]!.shows === "pooled" ? "M2" : "M1",
      priors: { ...priors, r, cv: { min: cv, max: cv } },
    },
  };
}
