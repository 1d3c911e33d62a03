import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, getHeapStatistics, setFlagsFromString } from 'node:v8';

const LEAST_PERCENT = 20;
const LEAST_ROOM = 48 * 2 ** 20;
const MOST_YOUNG_BYTES = 32 * 2 ** 20;
/** Node.js 20 keeps the young generation to that size by itself. */
const YOUNG_GROWS_FURTHER = parseInt(process.versions.node) > 20;

/** Keeps V8 from taking memory only because the machine has it. */
export function limitHeapGrowth(): void {
  const current = new Map<string, number>();
  const setFlag = (name: string, value: number): void => {
    if (current.get(name) !== value) setFlagsFromString(`--${name}=${value}`);
    current.set(name, value);
  };
  const adjust = (): void => {
    setFlag('heap-growing-percent', growthPercent());
    // The limit itself can only be set before the process starts.
    if (YOUNG_GROWS_FURTHER) setFlag('semi-space-growth-factor', youngBytes() < MOST_YOUNG_BYTES ? 2 : 1);
  };
  adjust();
  new PerformanceObserver(adjust).observe({ entryTypes: ['gc'] });
}

/**
 * V8 would let the heap reach four times what is in use before it collects. A fixed share would not do either:
 * buffers count as growth, so a small heap would be collected every few files.
 */
function growthPercent(): number {
  const share = LEAST_ROOM / getHeapStatistics().used_heap_size;
  return Math.max(10 * Math.round(10 * share), LEAST_PERCENT);
}

function youngBytes(): number {
  return getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')?.space_size ?? 0;
}
