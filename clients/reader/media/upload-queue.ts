import { FaultCode, WikiFault } from 'wikiwire/client';
import { wikiAs } from '../lib/wiki.js';

const AT_ONCE = 3;

export interface Upload {
  readonly id: string;
  readonly file: File;
  overwrite?: boolean;
  state: 'waiting' | 'sending' | 'stored' | 'exists' | 'failed';
  error?: unknown;
}

/** One user's uploads. It goes on while they look at other screens. */
export class UploadQueue {
  private static current: UploadQueue | undefined;
  uploads: readonly Upload[] = [];
  onChange: (() => void) | undefined;
  private senders = 0;

  private constructor(private readonly login: string) {
    addEventListener('beforeunload', (event) => this.isBusy && event.preventDefault());
  }

  static of(login: string): UploadQueue {
    if (UploadQueue.current?.login !== login) UploadQueue.current = new UploadQueue(login);
    return UploadQueue.current;
  }

  get isBusy(): boolean {
    return this.senders > 0;
  }

  in(state: Upload['state']): Upload[] {
    return this.uploads.filter((upload) => upload.state === state);
  }

  add(files: readonly Pick<Upload, 'id' | 'file'>[]): void {
    const earlier = this.uploads.filter(({ state }) => this.isBusy || state !== 'stored');
    this.uploads = [...earlier, ...files.map((each): Upload => ({ ...each, state: 'waiting' }))];
    this.start();
  }

  /** Those that exist are then replaced. */
  retry(state: 'exists' | 'failed'): void {
    for (const upload of this.in(state))
      Object.assign(upload, { state: 'waiting' }, state === 'exists' && { overwrite: true });
    this.start();
  }

  drop(state: Upload['state']): void {
    this.uploads = this.uploads.filter((upload) => upload.state !== state);
    this.onChange?.();
  }

  private start(): void {
    for (let free = AT_ONCE - this.senders; free > 0; free--) void this.send();
  }

  private async send(): Promise<void> {
    this.senders++;
    for (let upload; (upload = this.uploads.find(({ state }) => state === 'waiting'));) {
      upload.state = 'sending';
      this.onChange?.();
      try {
        await wikiAs(this.login).upload(upload.id, upload.file, { overwrite: upload.overwrite });
        upload.state = 'stored';
      } catch (error) {
        const exists = error instanceof WikiFault && error.code === FaultCode.preconditionFailed;
        Object.assign(upload, { state: exists ? 'exists' : 'failed', error });
      }
    }
    this.senders--;
    this.onChange?.();
  }
}
