import { useEffect, useRef, useState } from 'preact/hooks';

export interface Loaded<Value> {
  /** The last one stays until the next has come, so that the screen does not flash. */
  readonly value?: Value;
  readonly error?: unknown;
  readonly isLoading: boolean;
}

/** Loads again whenever `inputs` change, after `delayMs`. An answer that comes too late is dropped. */
export function useLoad<Value>(
  load: () => Promise<Value>,
  inputs: readonly unknown[],
  delayMs = 0,
): Loaded<Value> {
  const key = JSON.stringify(inputs);
  const [state, setState] = useState<{ key?: string; value?: Value; error?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    const start = (): void =>
      void load().then(
        (value) => isWanted && setState({ key, value }),
        (error: unknown) => isWanted && setState({ key, error }),
      );
    const timer = delayMs > 0 ? setTimeout(start, delayMs) : (start(), undefined);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return { value: state.value, error: state.error, isLoading: state.key !== key };
}

export interface Part<Item> {
  readonly items: readonly Item[];
  readonly next?: string | undefined;
}

export interface List<Value> extends Loaded<Value> {
  /** Present while there is more. */
  readonly more?: (() => void) | undefined;
}

/** The same for a paged result, whose items grow with each `more`. New inputs start it afresh. */
export function useList<Value extends Part<unknown>>(
  load: (cursor: string | undefined) => Promise<Value>,
  inputs: readonly unknown[],
): List<Value> {
  const key = JSON.stringify(inputs);
  const [wanted, setWanted] = useState<{ key: string; count: number; earlier: Value }>();
  const { earlier, count = 0 } = wanted?.key === key ? wanted : {};
  const loaded = useLoad(async () => {
    const part = await load(earlier?.next);
    return { ...part, items: [...(earlier?.items ?? []), ...part.items] };
  }, [key, count]);
  const { value, isLoading } = loaded;
  const more = value?.next
    ? () => !isLoading && setWanted({ key, count: count + 1, earlier: value })
    : undefined;
  return { ...loaded, more };
}

/** Something that the user sets off. It runs once at a time, and keeps its error for showing. */
export function useAction(): { run: (work: () => Promise<void>) => void; isBusy: boolean; error: unknown } {
  const [state, setState] = useState<{ isBusy: boolean; error?: unknown }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = (work: () => Promise<void>): void => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    work()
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
