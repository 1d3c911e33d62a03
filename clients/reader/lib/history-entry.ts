interface Remembered {
  /** Tells it from other entries. */
  readonly key?: string;
  /** What to tell the user on arrival. */
  readonly notice?: string;
  /** Where the editor that was open here keeps its draft. */
  readonly draftKey?: string;
  /** How many parts of its list were loaded. */
  readonly parts?: number;
}

/** What was noted in the browser's current history entry. It lasts through Back, Forward and Reload. */
export function remembered(): Remembered {
  return (history.state as Remembered | null) ?? {};
}

export function remember(more: Remembered): void {
  history.replaceState({ ...remembered(), ...more }, '');
}
