/** What `--accept` takes. */
export const ANSWERS = [
  'wider-access',
  'local-rules',
  'changed-here',
  'changed-there',
  'users-file',
  'disableactions',
  'sneaky_index',
  'hidepages',
] as const;

export type Answer = (typeof ANSWERS)[number];

/** Collects the questions that an import cannot decide by itself, so that one run can list them all. */
export class Decisions {
  private readonly open: string[] = [];

  constructor(private readonly accepted: readonly Answer[]) {
    if (this.has('changed-here') && this.has('changed-there'))
      throw new Error('--accept takes either changed-here or changed-there');
  }

  has(answer: Answer): boolean {
    return this.accepted.includes(answer);
  }

  /** `choices` says what each answer would do, as the end of a sentence. */
  ask(problem: string, choices: Partial<Record<Answer, string>>): void {
    if (this.accepted.some((answer) => answer in choices)) return;
    const ways = Object.entries(choices).map(([answer, effect]) => `--accept ${answer} to ${effect}`);
    this.open.push(`${problem}. Add ${ways.join(', or ')}.`);
  }

  requireAll(): void {
    if (this.open.length > 0) throw new Error(`Nothing was imported. ${this.open.join(' ')}`);
  }
}
