import { Level } from '../../identity/access/rule.js';
import type { AccessPlan, PlanParts } from './access-plan.js';
import { isOn, type PhpValues } from './conf-settings.js';
import type { Decisions } from './decisions.js';
import { gainsOf, readableInClosed } from './widening.js';

/** Asks before a plan opens anything that either wiki kept closed. */
export async function askAboutAccess(
  { before, after, hasRecord }: AccessPlan,
  { theirs, provenance }: PlanParts,
  conf: PhpValues,
  decisions: Decisions,
): Promise<void> {
  const gains = await gainsOf(before, after, () => provenance.foreignHistories(hasRecord));
  if (gains.length > 0) {
    decisions.ask(
      `The import would widen access to pages or files that did not come from this DokuWiki, such as for ${gains.join('; ')}. To keep them closed, first give them rules of their own, or import into a new wiki`,
      { 'wider-access': 'open them' },
    );
  }

  // Only the first import asks. Later, a rule that differs from DokuWiki's was set on purpose for the imported pages.
  if (theirs.rules && !hasRecord) {
    const there = { ...after, rules: theirs.rules };
    const readers = await gainsOf(there, after, () => provenance.incoming(), Level.read);
    if (readers.length > 0) {
      decisions.ask(
        `This wiki's rules would open what DokuWiki keeps closed, such as for ${readers.join('; ')}. To keep it closed, first change those rules`,
        { 'local-rules': 'let them apply' },
      );
    }
  }

  // Lists here leave out a namespace with nothing readable in it, so only such a case differs.
  const listed = isOn(conf, 'sneaky_index') && (await readableInClosed(after, () => provenance.incoming()));
  if (listed) {
    decisions.ask(
      `The setting sneaky_index keeps all in a closed namespace out of DokuWiki's index, but lists here show whatever the rules let someone read, such as ${listed}. The setting hidePages can keep such pages out of lists`,
      { sneaky_index: 'import without it' },
    );
  }
}
