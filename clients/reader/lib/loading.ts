import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { remember, remembered } from './history-entry.js';
import { showingProgress } from './progress.js';

export interface Loaded<Value> {
  /** The last one stays until the next has come, so that the screen does not flash. */
  readonly value?: Value;
  readonly error?: unknown;
  readonly isLoading: boolean;
  readonly reload: () => void;
}

/**
 * Loads again whenever `inputs` change. An answer that comes too late is dropped. What follows typing waits for
 * `delayMs`, and shows no progress.
 */
export function useLoad<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  delayMs = 0,
): Loaded<Value> {
  const [tries, setTries] = useState(0);
  const key = JSON.stringify([inputs, tries]);
  const [state, setState] = useState<{ key?: string; value?: Value; error?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    const start = (): Promise<unknown> =>
      load().then(
        (value) => isWanted && setState({ key, value }),
        (error: unknown) => isWanted && setState({ key, error }),
      );
    const timer = delayMs > 0 ? setTimeout(() => void start(), delayMs) : void showingProgress(start());
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return {
    value: state.value,
    error: state.error,
    isLoading: state.key !== key,
    reload: () => setTries((count) => count + 1),
  };
}

export interface Part<Item> {
  readonly items: readonly Item[];
  readonly next?: string | undefined;
}

export interface List<Value> extends Loaded<Value> {
  /** Present while there is more. */
  readonly more?: (() => void) | undefined;
}

/**
 * The same for a paged result, whose items grow with each `more`. New inputs start it afresh, and `reload` keeps its
 * length. A screen's own list also has its length again after Back.
 */
export function useList<Value extends Part<unknown>>(
  load: (cursor: string | undefined) => Promise<Value>,
  inputs: readonly unknown[],
  { isAside = false } = {},
): List<Value> {
  const key = JSON.stringify(inputs);
  const firstParts = useMemo(() => (isAside ? undefined : remembered().parts) ?? 1, [key]);
  const [wanted, setWanted] = useState<{ key: string; parts: number; earlier?: Value }>();
  const { earlier, parts = firstParts } = wanted?.key === key ? wanted : {};
  const loaded = useLoad(async () => {
    let all = earlier ?? (await load(undefined));
    for (let have = earlier ? parts - 1 : 1; have < parts && all.next; have++) {
      const part = await load(all.next);
      all = { ...part, items: [...all.items, ...part.items] };
    }
    return all;
  }, [key, parts]);
  const { value = earlier, isLoading, error } = loaded;
  const more = (): void => {
    if (isLoading) return;
    setWanted({ key, parts: parts + 1, earlier: value });
    if (!isAside) remember({ parts: parts + 1 });
  };
  const reload = (): void => {
    setWanted({ key, parts, earlier: error ? earlier : undefined });
    loaded.reload();
  };
  return { ...loaded, value, reload, more: value?.next && !error ? more : undefined };
}

/** Something that the user sets off. It runs once at a time, and keeps its error for showing. */
export function useAction(): { run: (work: () => Promise<void>) => void; isBusy: boolean; error: unknown } {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = (work: () => Promise<void>): void => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    showingProgress(work())
      .then(
        () => setState({ isBusy: false }),
        (error: unknown) => setState({ isBusy: false, error }),
      )
      .finally(() => (isRunning.current = false));
  };
  return { run, isBusy: state.isBusy, error: state.error };
}

/** State for work that waits: it is read through a function, which gives what was set last. */
export function useLatest<Value>(first: Value): [() => Value, (value: Value) => void] {
  const latest = useRef(first);
  const [, show] = useState(first);
  return [() => latest.current, (value) => show((latest.current = value))];
}
