import { runPaced } from '../../foundation/base/steps.js';
import type { Formula, Node } from '../markup/nodes.js';
import { eachInTime } from './time-limit.js';

const MAX_FORMULAS = 2000;
const MAX_LENGTH = 8000;
/** Macros can make much of a short formula. */
const MOST_PER_CHARACTER = 100;

/** Adds the MathML of each formula that it can read. False if time ran out, which it may not the next time. */
export async function typeset(formulas: readonly Formula[], into: Map<Node, string>): Promise<boolean> {
  if (formulas.length === 0) return true;
  const { default: temml } = await import('temml');
  const fitting = formulas.slice(0, MAX_FORMULAS).filter(({ tex }) => tex.length <= MAX_LENGTH);
  return runPaced(
    eachInTime(fitting, (formula) => {
      const { tex, block: displayMode } = formula;
      try {
        // Without trust, no command can make a link, load a picture or set a style of its choice.
        const mathml = temml.renderToString(tex, {
          displayMode,
          trust: false,
          throwOnError: true,
          maxSize: [20, 200],
        });
        if (mathml.length < MOST_PER_CHARACTER * (tex.length + 2)) into.set(formula, mathml);
      } catch {
        // The reader gets the formula as it is written.
      }
    }),
  );
}
