import type { Context } from 'koa';
import { readFile, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Script } from 'node:vm';
import { Urls } from '../../content/markup/html/urls.js';
import { singleFlight } from '../../foundation/base/single-flight.js';
import { messageOf } from '../../foundation/base/fault.js';
import type { Log } from '../../foundation/base/log.js';
import { PACKAGE_ROOT } from '../../foundation/base/package-info.js';
import { staticAsset, type StaticAsset } from '../../foundation/base/static-asset.js';
import type { Settings } from '../../foundation/settings/settings.js';
import { sendStatic } from '../../protocol/http/static-files.js';
import { readScript, type Reading } from './includes.js';

interface Source {
  /** Whose it is, for messages. Paths stay out of the bundle. */
  readonly owner: string;
  readonly path: string;
}

const CLIENT = join(PACKAGE_ROOT, 'dist/assets/client');
const MISSING = 'missing';
/** These are the machine's fault and not the script's, so they fail the request instead of leaving the script out. */
const TRANSIENT_ERRORS = ['EMFILE', 'ENFILE', 'ENOMEM', 'EAGAIN', 'EIO', 'ESTALE'];

/** One file of script for browsers, built on first use and again whenever one of its sources changes. */
export class ScriptBundle {
  private readonly current = singleFlight(() => this.refresh());
  private built: { bundle: StaticAsset; stamps: ReadonlyMap<string, string> } | undefined;

  /** `pluginScripts` has each plugin's name by the path of its file. One that does not exist is left out until it does. */
  constructor(
    private readonly pluginScripts: ReadonlyMap<string, string>,
    private readonly settings: Settings,
    private readonly log: Log,
  ) {}

  async send(ctx: Context): Promise<void> {
    sendStatic(ctx, 'text/javascript', await this.current());
  }

  private async refresh(): Promise<StaticAsset> {
    const { built } = this;
    const isSame = await Promise.all(
      Array.from(built?.stamps ?? [], async ([path, stamp]) => stamp === (await stampOf(path))),
    );
    if (built && isSame.every(Boolean)) return built.bundle;

    const stamps = new Map<string, string>();
    const watch = async (path: string): Promise<void> => void stamps.set(path, await stampOf(path));
    const parts = [
      this.globals(),
      await readFile(`${CLIENT}${this.settings.compress ? '.min' : ''}.js`, 'utf8'),
    ];
    let included = new Set<string>();
    for (const source of this.sources()) {
      await watch(source.path);
      if (stamps.get(source.path) === MISSING) continue;
      const reading = { watch, included: new Set(included) };
      const { code, works } = await this.wrapScript(source, reading);
      // A broken script is left out with its includes, so a later `include_once` of them must still work.
      if (works) ({ included } = reading);
      parts.push(code);
    }
    this.built = { bundle: await staticAsset(parts.join('\n')), stamps };
    return this.built.bundle;
  }

  private sources(): Source[] {
    const { templateDir, userScript } = this.settings;
    const template = templateDir ? [{ owner: 'the template', path: resolve(templateDir, 'script.js') }] : [];
    const plugins = Array.from(this.pluginScripts, ([path, name]) => ({ owner: `the plugin ${name}`, path }));
    return [...plugins, ...template, { owner: 'the site', path: resolve(userScript) }];
  }

  private globals(): string {
    const base = `${new Urls(this.settings).base}/`;
    const values = {
      DOKU_BASE: base,
      DOKU_TPL: this.settings.templateUrl ?? `${base}lib/tpl/dokuwiki/`,
      DOKU_COOKIE_PARAM: { path: base, secure: this.settings.publicUrl?.startsWith('https:') ?? false },
    };
    return Object.entries(values)
      .map(([name, value]) => `var ${name}=${JSON.stringify(value)};`)
      .join('');
  }

  /** Each script is parsed alone and runs in a `try`, so that no fault of one reaches the others. */
  private async wrapScript(
    { owner, path }: Source,
    reading: Reading,
  ): Promise<{ code: string; works: boolean }> {
    try {
      const script = await readScript(path, reading);
      new Script(script, { filename: path });
      const failed = JSON.stringify(`The script of ${owner} failed:`);
      const code = `try{\n${await this.minified(script)}\n}catch(error){console.error(${failed},error)}`;
      new Script(code, { filename: path });
      return { code, works: true };
    } catch (error) {
      if (TRANSIENT_ERRORS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      this.log.error({ owner, path, reason: messageOf(error) }, 'script left out of the bundle');
      return {
        code: `console.error(${JSON.stringify(`The script of ${owner} is left out; the server's log says why.`)});`,
        works: false,
      };
    }
  }

  private async minified(script: string): Promise<string> {
    if (!this.settings.compress) return script;
    const { minify } = await import('terser');
    return (await minify(script)).code ?? '';
  }
}

async function stampOf(path: string): Promise<string> {
  const facts = await stat(path).catch(() => undefined);
  return facts ? `${facts.ino} ${facts.size} ${facts.ctimeMs}` : MISSING;
}
