import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Fault } from '../../foundation/base/fault.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

/** Calls, faults and latency by method, for Prometheus. */
export class Metrics {
  readonly registry = new Registry();
  /** Gives the text to serve. With several workers it is replaced by one that adds them all up. */
  report = (): Promise<string> => this.registry.metrics();

  private readonly registers = [this.registry];
  private readonly calls = new Counter({
    name: 'wikiwire_calls_total',
    help: 'Calls, by method.',
    labelNames: ['method'],
    registers: this.registers,
  });
  private readonly faults = new Counter({
    name: 'wikiwire_faults_total',
    help: 'Calls that ended in a fault, by method and kind of fault.',
    labelNames: ['method', 'fault'],
    registers: this.registers,
  });
  private readonly latency = new Histogram({
    name: 'wikiwire_call_duration_seconds',
    help: 'The time that calls took, by method.',
    labelNames: ['method'],
    buckets: SECONDS,
    registers: this.registers,
  });

  constructor() {
    new Gauge({
      name: 'process_resident_memory_bytes',
      help: 'Resident memory.',
      registers: this.registers,
      collect() {
        this.set(process.memoryUsage.rss());
      },
    });
  }

  record(method: string, milliseconds: number, fault: Fault | undefined): void {
    const labels = { method };
    this.calls.inc(labels);
    this.latency.observe(labels, milliseconds / 1000);
    if (fault) this.recordFault(method, fault);
  }

  /** Also for requests refused before any method is known. */
  recordFault(method: string, { kind }: Fault): void {
    this.faults.inc({ method, fault: kind });
  }
}
