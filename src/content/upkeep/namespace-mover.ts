import type { Knex } from 'knex';
import { setImmediate } from 'node:timers/promises';
import type { Actor } from '../../foundation/base/actor.js';
import { Fault } from '../../foundation/base/fault.js';
import { chunksOf } from '../../foundation/base/lists.js';
import type { ChangeKind } from '../../foundation/changes/change.js';
import { HISTORY_TABLES } from '../../foundation/changes/history-tables.js';
import { insertRows } from '../../foundation/db/bulk.js';
import { startingWith } from '../../foundation/db/conditions.js';
import type { Database } from '../../foundation/db/database.js';
import type { Transaction } from '../../foundation/db/write-queue.js';
import type { IdReader } from '../../foundation/ids/id-reader.js';
import type { Access } from '../../identity/access/access.js';
import { rulesToCarry } from '../../identity/access/namespace-rules.js';
import { changeRules } from '../../identity/access/rule-table.js';
import type { MovePlan, MoveWriter } from '../editing/move-writer.js';
import { idAfter, type Move } from '../editing/move.js';
import type { PageMover } from '../editing/page-mover.js';
import type { FileMover } from '../media/file-mover.js';
import type { MetadataIndex } from '../search/metadata-index.js';

interface NamespaceMoverParts {
  readonly database: Database;
  readonly pageMover: PageMover;
  readonly fileMover: FileMover;
  readonly moveWriter: MoveWriter;
  readonly metadata: MetadataIndex;
  readonly access: Access;
  readonly ids: IdReader;
}

export interface MovedNamespace {
  readonly id: string;
  /** By their old ids. */
  readonly pages: string[];
  readonly media: string[];
  readonly templates: number;
  readonly rules: number;
  readonly left: { kind: ChangeKind; id: string; reason: string }[];
  readonly rewritten: string[];
  readonly skipped: string[];
}

interface TemplateRow {
  readonly namespace: string;
  readonly inherited: number;
  readonly text: string;
}

/** So few that other writers hardly wait for one transaction. */
const AT_ONCE = 20;
const KINDS = ['media', 'page'] as const;

/**
 * Moves a namespace in many small transactions. The rules go first, so each page is at every moment either where it
 * was or where it will be, under that place's rules. Nothing is noted on the way: the same call finishes what was
 * broken off.
 */
export class NamespaceMover {
  constructor(private readonly parts: NamespaceMoverParts) {}

  async move(actor: Actor, rawFrom: string, rawTo: string, { dryRun = false } = {}): Promise<MovedNamespace> {
    const { database, ids } = this.parts;
    const [from, to] = [ids.clean(rawFrom), ids.clean(rawTo)];
    if (!from || !to || `${to}:`.startsWith(`${from}:`) || from.startsWith(`${to}:`))
      throw new Fault(
        'invalidParams',
        'name two namespaces, of which neither is the root or inside the other',
      );
    const whole: Move = { kind: 'page', from, to, namespaces: [], isNamespace: true };
    const plan = {
      page: await this.movesOf(actor, 'page', whole),
      media: await this.movesOf(actor, 'media', whole),
    };
    const carried = await (dryRun
      ? this.carry(actor, whole, database.reader)
      : database.write((transaction) => this.carry(actor, whole, transaction.knex, transaction)));

    const left: MovedNamespace['left'] = [];
    for (const kind of dryRun ? [] : KINDS)
      for (const moves of chunksOf(plan[kind], AT_ONCE))
        left.push(...(await this.moveSome(actor, kind, moves, whole)));
    const stayed = new Set(left.map(({ kind, id }) => `${kind} ${id}`));
    const moved = (kind: ChangeKind): string[] =>
      plan[kind].map((move) => move.from).filter((id) => !stayed.has(`${kind} ${id}`));
    return {
      id: to,
      pages: moved('page'),
      media: moved('media'),
      ...carried,
      left,
      ...(await this.relink(actor, whole, dryRun)),
    };
  }

  /** What the actor may not read stays, and is not named. Whatever would fail for certain stops the move before it begins. */
  private async movesOf(actor: Actor, kind: ChangeKind, whole: Move): Promise<Move[]> {
    const { database, access, ids } = this.parts;
    const { from, to } = whole;
    const own = await access.readable(
      actor,
      kind,
      (await idsIn(database.reader, kind, from)).map((id) => ({ id })),
    );
    const taken = new Set(await idsIn(database.reader, kind, to));
    const moves: Move[] = [];
    for (const { item } of own) {
      const id = ids[kind](idAfter(whole, kind, item.id));
      await access.require(actor, kind === 'page' ? 'edit' : 'delete', kind, item.id);
      await access.require(actor, kind === 'page' ? 'create' : 'upload', kind, id);
      if (taken.has(id)) throw new Fault('targetExists', id);
      if (moves.push({ kind, from: item.id, to: id, namespaces: [] }) % 100 === 0) await setImmediate();
    }
    return moves;
  }

  /** Copies the rules, and moves the templates. Without a transaction it only checks and counts. */
  private async carry(
    actor: Actor,
    whole: Move,
    knex: Knex,
    transaction?: Transaction,
  ): Promise<Pick<MovedNamespace, 'rules' | 'templates'>> {
    const { access } = this.parts;
    const { from, to } = whole;
    await access.require(actor, 'create', 'page', `${to}:*`);
    const all = await knex<TemplateRow>('page_templates');
    const own = all.filter(({ namespace }) => `${namespace}:`.startsWith(`${from}:`));
    const templates = own.map((row) => ({ ...row, namespace: idAfter(whole, 'namespace', row.namespace) }));
    const isRuled =
      (await knex('access_rules')
        .where(startingWith('scope', `${from}:`))
        .first<unknown>()) !== undefined;
    if (isRuled || own.length > 0) access.requireAdmin(actor);

    const rules = await rulesToCarry(knex, from, to);
    if (rules.missing.length > 0 && (await hasHistories(knex, to)))
      throw new Fault(
        'invalidParams',
        `the rules of ${from} would change who may read what is or was in ${to}; set the same rules there first, or choose another name`,
      );
    const clash = templates.find((row) =>
      all.some(
        ({ namespace, inherited, text }) =>
          namespace === row.namespace && inherited === row.inherited && text !== row.text,
      ),
    );
    if (clash) throw new Fault('targetExists', `a template for ${clash.namespace}`);

    if (transaction) {
      // The old place keeps its rules too, for the deleted pages and the old ids that stay there.
      if (rules.missing.length > 0) await changeRules(transaction, actor, { set: rules.missing });
      await insertRows(knex, 'page_templates', templates, { key: ['namespace', 'inherited'] });
      for (const { namespace, inherited } of own)
        await knex('page_templates').where({ namespace, inherited }).delete();
    }
    return { rules: rules.all.length, templates: templates.length };
  }

  /** One that is locked, or that a plugin holds back, does not stop the others. */
  private async moveSome(
    actor: Actor,
    kind: ChangeKind,
    moves: readonly Move[],
    whole: Move,
  ): Promise<MovedNamespace['left']> {
    const mover = kind === 'page' ? this.parts.pageMover : this.parts.fileMover;
    if ((await rulesToCarry(this.parts.database.reader, whole.from, whole.to)).missing.length > 0)
      throw new Fault(
        'invalidParams',
        `the rules of ${whole.from} have changed during the move; set the same for ${whole.to}, and call again`,
      );
    try {
      await mover.moveAlong(actor, moves as MovePlan['moves'], whole);
      await setImmediate();
      return [];
    } catch (error) {
      if (!(error instanceof Fault) || error.status >= 500) throw error;
      if (moves.length === 1) return moves.map(({ from: id }) => ({ kind, id, reason: error.message }));
      const left = [];
      for (const move of moves) left.push(...(await this.moveSome(actor, kind, [move], whole)));
      return left;
    }
  }

  /** Last, so that a page with many links into the namespace is saved once. Until then the old ids lead on. */
  private async relink(
    actor: Actor,
    whole: Move,
    dryRun: boolean,
  ): Promise<Pick<MovedNamespace, 'rewritten' | 'skipped'>> {
    const { metadata, moveWriter } = this.parts;
    const outside = (await metadata.mayLinkInto(actor, whole.from)).filter(
      (id) => !id.startsWith(`${whole.from}:`),
    );
    const outcome = { rewritten: [] as string[], skipped: [] as string[] };
    const nothing = (): Promise<void> => Promise.resolve();
    for (const linking of chunksOf(outside, AT_ONCE)) {
      const { rewritten, skipped } = await (dryRun
        ? moveWriter.foresee(actor, [whole], linking)
        : moveWriter.write(actor, {
            moves: [whole],
            linking,
            permit: nothing,
            draft: () => Promise.resolve({ drafts: [], store: nothing }),
          }));
      outcome.rewritten.push(...rewritten);
      outcome.skipped.push(...skipped);
    }
    return outcome;
  }
}

function idsIn(knex: Knex, kind: ChangeKind, namespace: string): Promise<string[]> {
  return knex(HISTORY_TABLES[kind].current)
    .where({ live: 1 })
    .where(startingWith('id', `${namespace}:`))
    .orderBy('id')
    .pluck<string[]>('id');
}

/** Also those of deleted pages and files. */
async function hasHistories(knex: Knex, namespace: string): Promise<boolean> {
  for (const kind of KINDS)
    if (
      await knex(HISTORY_TABLES[kind].current)
        .where(startingWith('id', `${namespace}:`))
        .first<unknown>('id')
    )
      return true;
  return false;
}
