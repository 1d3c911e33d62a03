let pending = 0;

/** Shows the bar at the top of the window for as long as any work takes. */
export async function showingProgress<Value>(work: Promise<Value>): Promise<Value> {
  const count = (change: number): unknown =>
    document.getElementById('Progress')?.toggleAttribute('hidden', (pending += change) === 0);
  count(1);
  try {
    return await work;
  } finally {
    count(-1);
  }
}
