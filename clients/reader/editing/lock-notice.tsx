import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { useLoad } from '../lib/loading.js';
import { useSession, useWriter } from '../lib/session.js';
import { wiki } from '../lib/wiki.js';
import { Action } from '../parts/forms.js';
import { Time } from '../parts/lists.js';
import { Notice } from '../parts/notices.js';

const RECHECK_MS = 15_000;

/** The reader takes no locks, since its saves are merged. Other editors do. It asks again after a `failure`. */
export function LockNotice({ id, failure }: Readonly<{ id: string; failure: unknown }>): VNode | null {
  const { user } = useSession();
  const writer = useWriter();
  const { value: lock, reload } = useLoad(() => wiki.call('wiki.getLock', id), [id, Boolean(failure)]);
  useEffect(() => {
    const timer = lock?.locked ? setTimeout(reload, RECHECK_MS) : undefined;
    return () => clearTimeout(timer);
  }, [lock]);
  if (!lock?.expires || lock.own) return null;
  return (
    <Notice tone="warning">
      <span>
        {lock.holder === '' ? 'Someone' : lock.holder} has locked this page until{' '}
        <Time time={lock.expires} format="time" />. You can write now, and save when the lock has ended.
      </span>
      {user?.isadmin && (
        <Action onPress={() => writer.call('wiki.breakLocks', [id]).then(reload)}>Break the lock</Action>
      )}
    </Notice>
  );
}
