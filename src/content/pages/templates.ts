import type { Actor } from '../../foundation/base/actor.js';
import { insertRows, whereAmong } from '../../foundation/db/bulk.js';
import type { Database } from '../../foundation/db/database.js';
import type { EventBus } from '../../foundation/events/event-bus.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import { namespaceOf } from '../../foundation/ids/namespace.js';
import type { Access } from '../../identity/access/access.js';
import { fillTemplate } from './fill-template.js';

export interface Template {
  readonly namespace: string;
  /** Whether it also serves the namespaces below. */
  readonly inherited: boolean;
  readonly text: string;
}

interface TemplateRow {
  namespace: string;
  inherited: number;
  text: string;
}

/** The texts that new pages start from. */
export class Templates {
  constructor(
    private readonly database: Database,
    private readonly access: Access,
    private readonly events: EventBus,
    private readonly ids: IdReader,
  ) {}

  /** Empty if no template applies. */
  async forNewPage(actor: Actor, id: string): Promise<string> {
    await this.access.require(actor, 'read', 'page', id);
    return this.filledIn(actor, id);
  }

  /** The same for a caller that has checked permission. */
  async filledIn(actor: Actor, id: string): Promise<string> {
    const text = await this.events.createAndTrigger(
      'COMMON_PAGETPL_LOAD',
      { actor, id },
      async ({ template }) =>
        fillTemplate(
          template ?? (await this.nearest(namespaceOf(id))),
          id,
          actor.user,
          this.ids.rules.wordSeparator,
        ),
    );
    return text ?? '';
  }

  async list(actor: Actor): Promise<Template[]> {
    this.access.requireAdmin(actor);
    const rows = await this.database
      .reader<TemplateRow>('page_templates')
      .orderBy(['namespace', 'inherited']);
    return rows.map(({ namespace, inherited, text }) => ({ namespace, inherited: inherited === 1, text }));
  }

  /** Empty text removes it. */
  async set(actor: Actor, { namespace, inherited, text }: Template): Promise<void> {
    this.access.requireAdmin(actor);
    const key = { namespace: this.ids.clean(namespace), inherited: Number(inherited) };
    await this.database.write(async ({ knex }) => {
      if (text) await insertRows(knex, 'page_templates', [{ ...key, text }], { key: Object.keys(key) });
      else await knex('page_templates').where(key).delete();
    });
  }

  private async nearest(own: string): Promise<string> {
    const outwards = [own];
    for (let namespace = own; namespace;) outwards.push((namespace = namespaceOf(namespace)));
    const { reader } = this.database;
    const rows = await whereAmong<TemplateRow>(reader, reader('page_templates'), 'namespace', outwards);
    const [nearest] = rows
      .filter((row) => row.inherited === 1 || row.namespace === own)
      .sort((a, b) => b.namespace.length - a.namespace.length || a.inherited - b.inherited);
    return nearest?.text ?? '';
  }
}
