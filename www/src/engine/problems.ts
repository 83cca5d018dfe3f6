import type { Problem } from "../state/types";

export const NOT_LOADED = "Part of the page did not load. Check the connection and try again.";

export function problem(message: string): Problem {
  return { message, setting: null };
}

function isProblem(error: unknown): error is Problem {
  return typeof error === "object" && error !== null && "setting" in error;
}

/** The engine throws bad input as a plain object. Anything else is a crash, and is thrown on. */
export function asProblem(error: unknown): Problem {
  if (isProblem(error)) return error;
  throw error;
}

export function messageOf(error: unknown, otherwise = NOT_LOADED): string {
  return isProblem(error) ? error.message : otherwise;
}
