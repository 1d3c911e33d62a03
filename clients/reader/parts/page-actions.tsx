import type { VNode } from 'preact';
import { useLoad } from '../lib/loading.js';
import { href } from '../lib/route.js';
import { useSession } from '../lib/session.js';
import { Level, namespaceOf, wiki, type View } from '../lib/wiki.js';
import { Icon } from './icon.js';
import { Menu } from './menu.js';
import { mayEdit } from './page-head.js';

interface ActionsProps {
  readonly view: View;
  readonly isOld: boolean;
}

export function PageActions({ view, isOld }: ActionsProps): VNode {
  const { user, hasMail } = useSession();
  const { id, exists, deleted, permission } = view;
  const ns = namespaceOf(id);
  const mayChange = exists && !isOld && mayEdit(view);
  return (
    <>
      <LanguageSwitch view={view} />
      {mayEdit(view) && !isOld && (
        <a class="button" href={href({ id, do: 'edit' })}>
          <Icon name="edit" />
          {exists ? 'Edit' : 'Create'}
        </a>
      )}
      {(exists || deleted) && (
        <a class="button" href={href({ id, do: 'revisions' })}>
          <Icon name="clock" />
          <span class="roomy">History</span>
        </a>
      )}
      <Menu name="More" face={<Icon name="more" />}>
        {permission >= Level.create && <a href={href({ do: 'new', ns })}>New page here</a>}
        {mayChange && <a href={href({ id, do: 'move' })}>Move or rename</a>}
        {mayChange && <a href={href({ id, do: 'delete' })}>Delete</a>}
        {exists && !mayEdit(view) && <a href={href({ id, do: 'edit' })}>Show the source</a>}
        {user && hasMail && <a href={href({ id, do: 'subscribe' })}>Subscribe</a>}
        <a href={href({ id, do: 'backlink' })}>What links here</a>
        <a href={href({ do: 'media', ns: view.mediaNamespace })}>Files here</a>
        {user?.isadmin && <a href={href({ do: 'admin', page: 'access', q: id })}>Who can read this</a>}
      </Menu>
    </>
  );
}

function nameOf(language: string): string {
  return new Intl.DisplayNames([language], { type: 'language' }).of(language) ?? language;
}

function LanguageSwitch({ view }: { readonly view: View }): VNode | null {
  const { value = [] } = useLoad(() => wiki.call('wiki.getTranslations', view.id), [view.id]);
  if (value.length < 2) return null;
  return (
    <Menu
      name={`Language: ${view.language}`}
      face={
        <>
          <Icon name="globe" />
          <span class="roomy">{view.language}</span>
        </>
      }
    >
      {value.map(({ language, id, exists }) => (
        <a
          key={id}
          href={href({ id })}
          hreflang={language}
          aria-current={id === view.id ? 'page' : undefined}
        >
          <bdi lang={language}>{nameOf(language)}</bdi>
          {!exists && <small class="faint"> not translated</small>}
        </a>
      ))}
    </Menu>
  );
}
