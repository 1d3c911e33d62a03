import cluster, { type Worker } from 'node:cluster';
import { AggregatorRegistry } from 'prom-client';
import { messageOf } from '../foundation/base/fault.js';
import type { Log } from '../foundation/base/log.js';
import type { Metrics } from '../protocol/rpc/metrics.js';

/** What a server tells of itself once it listens. */
export interface Started {
  readonly url: string;
  readonly generatedPassword?: string | undefined;
}

interface Message {
  readonly started?: Started;
  readonly failed?: string;
  readonly wantsMetrics?: true;
  readonly metrics?: string;
  /** Not a signal, since on Windows any signal kills at once. */
  readonly stop?: string;
}

const RESTART_MS = 1000;

/** Runs this same command in several processes that share the port, and replaces any that dies. */
export class Workers {
  private readonly aggregator = new AggregatorRegistry();
  private readonly running = new Set<Worker>();
  /** The others are still starting, and have no calls to finish. */
  private readonly serving = new WeakSet<Worker>();
  private isServing = false;
  private port = '';

  constructor(private readonly log: Log) {}

  async start(count: number): Promise<Started> {
    // Workers accept for themselves. Node.js would leave a connection open for good if it handed it to a dying one.
    cluster.schedulingPolicy = cluster.SCHED_NONE;
    try {
      // One first, so that it alone migrates, creates `admin`, or reports why the wiki cannot start.
      const started = await this.fork();
      await Promise.all(Array.from({ length: count - 1 }, () => this.fork()));
      this.port = URL.parse(started.url)?.port ?? '';
      this.isServing = true;
      return started;
    } catch (error) {
      await this.stop();
      throw error;
    }
  }

  async stop(): Promise<void> {
    this.isServing = false;
    const stop = (worker: Worker): unknown =>
      this.serving.has(worker) ? worker.send({ stop: 'from the primary' }) : worker.process.kill();
    // Not `once`, which would give up at the error of a message to a worker that has just ended.
    await Promise.all(
      Array.from(this.running, (worker) => new Promise((ended) => stop(worker.once('exit', ended)))),
    );
  }

  private fork(): Promise<Started> {
    const worker = cluster.fork();
    this.running.add(worker);
    return new Promise((resolve, reject) => {
      worker.on('error', (err) => this.log.debug({ err }, 'message to a worker not delivered'));
      worker.on('message', ({ started, failed, wantsMetrics }: Message) => {
        if (started) this.serving.add(worker);
        if (started) resolve(started);
        if (failed) reject(new Error(failed));
        if (wantsMetrics)
          void this.aggregator
            .clusterMetrics()
            .catch(() => '')
            .then((metrics) => worker.send({ metrics }));
      });
      worker.on('exit', (status, signal) => {
        this.running.delete(worker);
        reject(new Error(`A worker ended with ${signal || status} before it served`));
        if (!this.isServing) return;
        this.log.error({ status, signal }, 'a worker ended; starting another');
        // The socket closes with the last worker, and port 0 would then pick another.
        if (this.running.size === 0 && this.port)
          cluster.setupPrimary({ args: [...process.argv.slice(2), '--port', this.port] });
        setTimeout(() => void (this.isServing && this.fork().catch(() => undefined)), RESTART_MS);
      });
    });
  }
}

/** A worker's side: reports to the primary how its start went, and serves everyone's metrics through it. */
export async function asWorker(
  run: (onStarted: (started: Started, metrics: Metrics) => void, told: Promise<string>) => Promise<void>,
): Promise<void> {
  const send = (message: Message): unknown => process.send?.(message);
  const told = new Promise<string>((resolve) =>
    process.on('message', ({ stop }: Message) => stop && resolve(stop)),
  );
  try {
    await run((started, metrics) => {
      // Constructing one is what makes a worker answer the primary's requests.
      new AggregatorRegistry();
      AggregatorRegistry.setRegistries(metrics.registry);
      metrics.report = () =>
        new Promise((resolve) => {
          const listen = (message: Message): void => {
            if (message.metrics === undefined) return;
            process.off('message', listen);
            resolve(message.metrics);
          };
          process.on('message', listen);
          send({ wantsMetrics: true });
        });
      send({ started });
    }, told);
  } catch (error) {
    send({ failed: messageOf(error) });
    process.exitCode = 1;
  }
  cluster.worker?.disconnect();
}
