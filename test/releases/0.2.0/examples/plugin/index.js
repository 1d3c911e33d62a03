// An example of all that a plugin can do. It needs no imports: the host brings what it takes.
const CLOSER = /\+\+/;

export default {
  name: 'office',

  setup(host) {
    const { wiki, z, Fault, escapeHtml } = host;
    const { proxySecret } = z.object({ proxySecret: z.string().min(16) }).parse(host.options);

    // A proxy names the user in a header. Anyone can send a header, so the proxy also proves itself.
    host.on('ACTION_ON_AUTH', 'BEFORE', ({ data }) => {
      const { 'x-office-user': user, 'x-office-secret': secret } = data.request.headers;
      if (!user) return;
      if (!host.secretsMatch(String(secret), proxySecret)) throw new Fault('badCredentials', 'unknown proxy');
      data.user = String(user);
    });

    host.on('COMMON_WIKIPAGE_SAVE', 'BEFORE', ({ data }) => {
      if (data.newContent.includes('CONFIDENTIAL')) throw new Fault('vetoed', 'this belongs in the archive');
    });

    // Served as plugin.office.countWords. Passing the actor on keeps the access rules in force.
    host.addMethod({
      name: 'countWords',
      description: 'The number of words in a page.',
      params: { id: z.string() },
      result: z.int(),
      scope: 'read',
      run: async ({ actor }, { id }) => (await wiki.pages.text(actor, id)).match(/\S+/g)?.length ?? 0,
    });

    // ++B12++ is a room.
    host.addMarkupRule({
      name: 'room',
      reach: 'inline',
      opener: /\+\+/,
      parse(parser, opener) {
        const room = parser.takeUntil(CLOSER);
        if (!room) return undefined;
        return {
          type: 'custom',
          rule: 'room',
          block: false,
          data: room,
          children: [],
          ...parser.spanFrom(opener),
        };
      },
      render: (node) => `<span class="room">${escapeHtml(node.data)}</span>`,
    });

    // Rooms can then be found with wiki.lookupKey("room", "B12") or the query room:B12.
    host.on('INDEXER_PAGE_ADD', 'BEFORE', async ({ data }) => {
      data.metadata.room = [];
      await host.walk(data.tree, (node) => node.rule === 'room' && data.metadata.room.push(node.data));
    });
    // Raise this whenever the plugin indexes differently, and the index is rebuilt.
    host.on('INDEXER_VERSION_GET', 'BEFORE', ({ data }) => (data.office = 1));

    host.on('DOKUWIKI_STARTED', 'AFTER', ({ data }) => {
      data.jsInfo.plugin_office = { greeting: `Hello, ${data.actor.user?.name ?? 'guest'}` };
    });
  },
};
