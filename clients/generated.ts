// Written by `npm run generate` from the method registry.

export interface Methods {
  /** Sign-ins, and changes to who may do what. Newest first. */
  'audit.list': {
    params: [
      options?: {
        actor?: string;
        action?: string;
        target?: string;
        since?: number;
        limit?: number;
        cursor?: string;
      },
    ];
    result: {
      events: {
        time: string;
        actor: string;
        address: string;
        action: string;
        target: string;
        via: string;
        before?: Record<string, unknown>;
        after?: Record<string, unknown>;
        reason?: string;
        count?: number;
      }[];
      next?: string;
    };
  };
  /** Changes the caller's own password, and ends their sessions. */
  'auth.changePassword': { params: [oldPassword: string, newPassword: string]; result: boolean };
  /** How many users pass a filter. */
  'auth.countUsers': {
    params: [options?: { user?: string; name?: string; mail?: string; group?: string }];
    result: number;
  };
  /** Makes a Bearer token, which is shown only now. It is never stronger or longer-lived than the credential that asks. */
  'auth.createToken': {
    params: [
      name: string,
      options?: { scopes?: ('read' | 'write' | 'media' | 'admin')[]; expiresIn?: number },
    ];
    result: { id: string; token: string };
  };
  /** Ends one of the caller's sessions, or all but the one in use. */
  'auth.endSessions': { params: [options?: { id?: string; user?: string }]; result: boolean };
  /** What the sign-in backend can do besides checking passwords. `password` and `details` are those of the caller's own account. */
  'auth.getAbilities': {
    params: [];
    result: ('list' | 'count' | 'add' | 'remove' | 'rename' | 'details' | 'password' | 'groups')[];
  };
  /** What a sign-in form can offer besides a password. */
  'auth.getSignInOptions': {
    params: [];
    result: { providers: { label: string; url: string }[]; resetUrl?: string };
  };
  /** Sends a user a link to choose their first password. It works once, for a week. */
  'auth.inviteUser': {
    params: [user: string, options?: { byMail?: boolean }];
    result: { mailed: boolean; url?: string };
  };
  /** The caller's sessions, oldest first. */
  'auth.listSessions': {
    params: [options?: { user?: string }];
    result: { id: string; address: string; created: string; expires: string; current: boolean }[];
  };
  /** The caller's Bearer tokens, and one entry for each application that they have authorised. */
  'auth.listTokens': {
    params: [options?: { user?: string }];
    result: {
      id: string;
      name: string;
      kind: string;
      user: string;
      scopes: string[];
      created: string;
      expires?: string;
    }[];
  };
  /** Users, in login order. */
  'auth.listUsers': {
    params: [
      options?: {
        user?: string;
        name?: string;
        mail?: string;
        group?: string;
        limit?: number;
        cursor?: string;
      },
    ];
    result: {
      users: { login: string; name: string; mail: string; groups: string[]; disabled?: boolean }[];
      next?: string;
    };
  };
  /** Asks for such a link by mail. The answer is true whether or not there is such an account. */
  'auth.requestPasswordReset': { params: [user: string]; result: boolean };
  /** Sets the password for an invitation or a reset, for a frontend that draws its own page. */
  'auth.resetPassword': { params: [token: string, newPassword: string]; result: { login: string } };
  /** Ends a Bearer token or all of an application's access for its user, and every token made with those. */
  'auth.revokeToken': { params: [id?: string]; result: boolean };
  /** Sends a user a link to choose a new password. It works once, for an hour. */
  'auth.sendPasswordReset': {
    params: [user: string, options?: { byMail?: boolean }];
    result: { mailed: boolean; url?: string };
  };
  /** Changes the caller's own name or mail address. Needs a password or a cookie. */
  'auth.updateProfile': {
    params: [profile?: { name?: string; mail?: string; currentPassword?: string }];
    result: boolean;
  };
  /** Changes what is given. A new login keeps the tokens, access rules and locks; a new password ends the sessions. */
  'auth.updateUser': {
    params: [
      user: string,
      changes?: {
        login?: string;
        name?: string;
        mail?: string;
        groups?: string[];
        password?: string;
        disabled?: boolean;
      },
    ];
    result: boolean;
  };
  /** The caller's level on a page or `namespace:*`. An administrator may ask for another user or groups. */
  'core.aclCheck': { params: [page: string, user?: string, groups?: string[]]; result: number };
  /** Adds text to the end of a page, or creates it. Simultaneous calls all land. */
  'core.appendPage': {
    params: [page: string, text: string, summary?: string, isminor?: boolean];
    result: boolean;
  };
  /** Deletes a file that no page uses. Its history stays. */
  'core.deleteMedia': { params: [media: string]; result: boolean };
  /** The version of DokuWiki's API that is served. */
  'core.getAPIVersion': { params: []; result: number };
  /** A file's content, as base64 in a string. */
  'core.getMedia': { params: [media: string, rev?: number]; result: string };
  /** Twenty entries of a file's history, newest first. */
  'core.getMediaHistory': {
    params: [media: string, first?: number];
    result: {
      id: string;
      revision: number;
      author: string;
      ip: string;
      summary: string;
      type: string;
      sizechange: number;
    }[];
  };
  /** Details of a file. `author` and `hash` are filled in only if asked for. */
  'core.getMediaInfo': {
    params: [media: string, rev?: number, author?: boolean, hash?: boolean];
    result: {
      id: string;
      revision: number;
      size: number;
      permission: number;
      isimage: boolean;
      hash: string;
      author: string;
      mime: string;
      width?: number;
      height?: number;
      name: string;
      modified: string;
      taken?: string;
      caption?: string;
      camera?: string;
    };
  };
  /** The pages that use a file. */
  'core.getMediaUsage': { params: [media: string]; result: string[] };
  /** A page's text. If the page does not exist, its namespace's template or nothing. */
  'core.getPage': { params: [page: string, rev?: number]; result: string };
  /** The pages that link to a page, whether or not it exists. */
  'core.getPageBackLinks': { params: [page: string]; result: string[] };
  /** A page as HTML. */
  'core.getPageHTML': { params: [page: string, rev?: number]; result: string };
  /** Twenty entries of a page's history, newest first. */
  'core.getPageHistory': {
    params: [page: string, first?: number];
    result: {
      id: string;
      revision: number;
      author: string;
      ip: string;
      summary: string;
      type: string;
      sizechange: number;
    }[];
  };
  /** Details of a page. `author` and `hash` are filled in only if asked for. */
  'core.getPageInfo': {
    params: [page: string, rev?: number, author?: boolean, hash?: boolean];
    result: {
      id: string;
      revision: number;
      size: number;
      title: string;
      permission: number;
      hash: string;
      author: string;
    };
  };
  /** The links on a page, in their order. */
  'core.getPageLinks': {
    params: [page: string];
    result: { type: 'local' | 'extern' | 'interwiki'; page: string; href: string }[];
  };
  /** The latest change to each file changed since a time, oldest first. */
  'core.getRecentMediaChanges': {
    params: [timestamp?: number];
    result: {
      id: string;
      revision: number;
      author: string;
      ip: string;
      summary: string;
      type: string;
      sizechange: number;
    }[];
  };
  /** The latest change to each page changed since a time, oldest first. */
  'core.getRecentPageChanges': {
    params: [timestamp?: number];
    result: {
      id: string;
      revision: number;
      author: string;
      ip: string;
      summary: string;
      type: string;
      sizechange: number;
    }[];
  };
  /** The server's Unix time. */
  'core.getWikiTime': { params: []; result: number };
  /** The wiki's name. */
  'core.getWikiTitle': { params: []; result: string };
  /** The DokuWiki release whose API is served, with this server's version as its code name. */
  'core.getWikiVersion': { params: []; result: string };
  /** The files of a namespace, in id order. */
  'core.listMedia': {
    params: [namespace?: string, pattern?: string, depth?: number, hash?: boolean];
    result: {
      id: string;
      revision: number;
      size: number;
      permission: number;
      isimage: boolean;
      hash: string;
      author: string;
      mime: string;
      width?: number;
      height?: number;
    }[];
  };
  /** The pages of a namespace, in id order. */
  'core.listPages': {
    params: [namespace?: string, depth?: number, hash?: boolean];
    result: {
      id: string;
      revision: number;
      size: number;
      title: string;
      permission: number;
      hash: string;
      author: string;
    }[];
  };
  /** Keeps others from saving these pages until the caller saves, unlocks or lets the lock expire. Gives those locked. */
  'core.lockPages': { params: [pages: string[]]; result: string[] };
  /** Starts a session and sets its cookies. A token may stand for the password. False for a wrong one, and while the caller must wait after too many. */
  'core.login': { params: [user: string, pass: string]; result: boolean };
  /** Ends the session. Gives 1, as DokuWiki does. */
  'core.logoff': { params: []; result: number };
  /** Uploads a file. `PUT /media/ID` streams larger ones. */
  'core.saveMedia': { params: [media: string, base64: string, overwrite?: boolean]; result: boolean };
  /** Saves a page. Blank text deletes it. */
  'core.savePage': {
    params: [page: string, text: string, summary?: string, isminor?: boolean];
    result: boolean;
  };
  /** Every hit for a query, scored by occurrences, with snippets on the first 15. */
  'core.searchPages': {
    params: [query: string];
    result: {
      id: string;
      revision: number;
      size: number;
      title: string;
      permission: number;
      hash: string;
      author: string;
      score: number;
      snippet: string;
    }[];
  };
  /** Ends the caller's locks. Gives the pages that were unlocked. */
  'core.unlockPages': { params: [pages: string[]]; result: string[] };
  /** The user who is calling. */
  'core.whoAmI': {
    params: [];
    result: {
      login: string;
      name: string;
      mail: string;
      groups: string[];
      isadmin: boolean;
      ismanager: boolean;
    };
  };
  /** Adds text to the end of a page, or creates it. */
  'dokuwiki.appendPage': {
    params: [id: string, text: string, options?: { sum?: string; minor?: boolean }];
    result: boolean;
  };
  /** Adds a user, described by one struct. False if the login is taken. */
  'dokuwiki.createUser': {
    params: [
      account?: {
        user?: string;
        name?: string;
        mail?: string;
        groups?: string[];
        password?: string;
        notify?: boolean;
      },
    ];
    result: boolean;
  };
  /** Removes several users. False if none of them existed. */
  'dokuwiki.deleteUsers': { params: [users: string[]]; result: boolean };
  /** The pages of a namespace, in id order. */
  'dokuwiki.getPagelist': {
    params: [namespace?: string, options?: { depth?: number; hash?: boolean }];
    result: { id: string; rev: number; mtime: number; size: number; hash?: string }[];
  };
  /** The same as `core.getWikiTime`. */
  'dokuwiki.getTime': { params: []; result: number };
  /** The same as `core.getWikiTitle`. */
  'dokuwiki.getTitle': { params: []; result: string };
  /** The same as `core.getWikiVersion`. */
  'dokuwiki.getVersion': { params: []; result: string };
  /** The same as `core.getAPIVersion`. */
  'dokuwiki.getXMLRPCAPIVersion': { params: []; result: number };
  /** The same as `core.login`. */
  'dokuwiki.login': { params: [user: string, pass: string]; result: boolean };
  /** The same as `core.logoff`. */
  'dokuwiki.logoff': { params: []; result: number };
  /** Every hit for a query, scored by occurrences, with snippets on the first 15. */
  'dokuwiki.search': {
    params: [query: string];
    result: {
      id: string;
      score: number;
      rev: number;
      mtime: number;
      size: number;
      snippet: string;
      title: string;
    }[];
  };
  /** Locks and unlocks pages. The result names them as they were sent. */
  'dokuwiki.setLocks': {
    params: [set?: { lock?: string[]; unlock?: string[] }];
    result: { locked: string[]; lockfail: string[]; unlocked: string[]; unlockfail: string[] };
  };
  /** Registers an application. */
  'oauth.addConsumer': {
    params: [
      name: string,
      options?: {
        callback?: string;
        rsaPublicKey?: string;
        scopes?: ('read' | 'write' | 'media' | 'admin')[];
      },
    ];
    result: { consumerKey: string; consumerSecret: string };
  };
  /** Agrees to a request token. Needs a password or a cookie. */
  'oauth.authorize': { params: [requestToken: string]; result: { verifier: string; redirect?: string } };
  /** Which application asks for what, for a frontend that draws its own consent page. */
  'oauth.getRequest': {
    params: [requestToken: string];
    result: { consumer: string; scopes: string[]; callback: string };
  };
  /** The registered applications, without their secrets. */
  'oauth.listConsumers': {
    params: [];
    result: {
      consumerKey: string;
      name: string;
      callback: string;
      rsaPublicKey: string;
      scopes: string[];
      created: string;
    }[];
  };
  /** Turns a request token down. Needs a password or a cookie. */
  'oauth.refuse': { params: [requestToken: string]; result: { redirect?: string } };
  /** Removes an application and ends its tokens. */
  'oauth.removeConsumer': { params: [consumerKey: string]; result: boolean };
  /** Replaces an application's RSA key. An empty one removes it. */
  'oauth.setConsumerKey': { params: [consumerKey: string, rsaPublicKey: string]; result: boolean };
  /** Adds an access rule, or replaces the one for the same scope and user. */
  'plugin.acl.addAcl': { params: [scope: string, user: string, level: number]; result: boolean };
  /** Removes an access rule. False if there was none. */
  'plugin.acl.delAcl': { params: [scope: string, user: string]; result: boolean };
  /** Every access rule. On the `/lib/exe/` paths it has the shape `{scope: {user: "level"}}`, as in DokuWiki. */
  'plugin.acl.listAcls': {
    params: [];
    result: { scope: string; user: string; permission: number; capped?: boolean }[];
  };
  /** `wiki.moveMedia` under the name that DokuWiki's move plugin gives it. */
  'plugin.move.renameMedia': { params: [fromId: string, toId: string]; result: boolean };
  /** `wiki.movePage` under the name that DokuWiki's move plugin gives it. */
  'plugin.move.renamePage': { params: [fromId: string, toId: string]; result: boolean };
  /** Adds a user. False if the login is taken. */
  'plugin.usermanager.createUser': {
    params: [
      user?: string,
      name?: string,
      mail?: string,
      groups?: string[],
      password?: string,
      notify?: boolean,
    ];
    result: boolean;
  };
  /** Removes a user with their tokens, access rules and locks. False if there is no such user. */
  'plugin.usermanager.deleteUser': { params: [user: string]; result: boolean };
  /** Registers another wiki. The consumer is the one that it issued to this wiki. */
  'remote.add': {
    params: [name: string, url: string, options?: { consumerKey?: string; consumerSecret?: string }];
    result: boolean;
  };
  /** Trades the verifier for credentials, and stores them. */
  'remote.finishLink': { params: [remote: string, verifier: string]; result: boolean };
  /** Checks and stores the caller's OAuth credentials for a remote, such as those from its `oauth issue`. */
  'remote.link': {
    params: [
      remote: string,
      credentials: { token: string; tokenSecret: string; consumerKey?: string; consumerSecret?: string },
    ];
    result: boolean;
  };
  /** The registered remotes, and whether the caller is linked to each. */
  'remote.list': { params: []; result: { name: string; url: string; linked: boolean }[] };
  /** Copies one page, one file, or what differs in a namespace from a remote, as new revisions. */
  'remote.pull': {
    params: [remote: string, what?: { page?: string; media?: string; namespace?: string }];
    result: { pages: string[]; media: string[]; failed: { id: string; reason: string }[] };
  };
  /** Copies one page, one file, or what differs in a namespace to a remote. */
  'remote.push': {
    params: [remote: string, what?: { page?: string; media?: string; namespace?: string }];
    result: { pages: string[]; media: string[]; failed: { id: string; reason: string }[] };
  };
  /** Forgets a remote, and every user's link to it. */
  'remote.remove': { params: [remote: string]; result: boolean };
  /** Starts the three-legged flow with a remote. The user agrees at the URL, and is shown a verifier. */
  'remote.startLink': { params: [remote: string]; result: { authorizeUrl: string } };
  /** Forgets the caller's credentials for a remote. */
  'remote.unlink': { params: [remote: string]; result: boolean };
  /** The description of every method, in OpenRPC. */
  'rpc.discover': { params: []; result: Record<string, unknown> };
  /** The names of all methods. */
  'system.listMethods': { params: []; result: string[] };
  /** A method's parameters and what it does. */
  'system.methodHelp': { params: [method: string]; result: string };
  /** Each way to call a method: the type of its result, then those of its parameters. */
  'system.methodSignature': { params: [method: string]; result: string[][] };
  /** Runs `{methodName, params}` calls in order. Each gives `[result]` or `{faultCode, faultString}`. */
  'system.multicall': { params: [calls: unknown[]]; result: unknown[] };
  /** Has each change from now on posted to a URL. The secret, which signs them, is given only here. */
  'webhook.add': {
    params: [url: string, options?: { namespace?: string; kinds?: ('page' | 'media' | 'meta' | 'access')[] }];
    result: { id: string; secret: string };
  };
  /** The webhooks, oldest first, and how far each has come. */
  'webhook.list': {
    params: [];
    result: {
      id: string;
      url: string;
      namespace: string;
      kinds: ('page' | 'media' | 'meta' | 'access')[];
      owner: string;
      created: string;
      position: number;
      behind: number;
      failures: number;
      lastError: string;
      lastErrorTime?: string;
      retryTime?: string;
      stopped?: string;
    }[];
  };
  /** Ends a webhook, with whatever it has not yet delivered. */
  'webhook.remove': { params: [id: string]; result: boolean };
  /** Has a webhook that is stopped or waiting go on from its position at once. The caller becomes its owner. */
  'webhook.resume': { params: [id: string]; result: boolean };
  /** Gives a webhook a new secret, which is shown only here. For a while the old one signs too. */
  'webhook.rotateSecret': {
    params: [id: string, options?: { overlap?: number }];
    result: { secret: string };
  };
  /** The same as `core.aclCheck`. */
  'wiki.aclCheck': { params: [page: string, user?: string, groups?: string[]]; result: number };
  /** Ends the locks on these pages, whoever holds them. Gives the pages that were locked. */
  'wiki.breakLocks': { params: [ids: string[]]; result: string[] };
  /** What would become of each of these uploads. Nothing is stored. */
  'wiki.checkUploads': {
    params: [files: { id: string; size?: number; head?: string }[]];
    result: { id: string; exists: boolean; hash: string; refusal: string; modified?: string }[];
  };
  /** The id that this wiki makes of each name. Empty where nothing is left, or too much. */
  'wiki.cleanIds': { params: [names: string[]]; result: string[] };
  /** Deletes a file that no page uses. Gives 0, as DokuWiki does. */
  'wiki.deleteAttachment': { params: [id: string]; result: number };
  /** A unified diff between two revisions of a page. */
  'wiki.diff': { params: [id: string, fromRev: number, toRev?: number]; result: string };
  /** Saves several pages, all or nothing. */
  'wiki.edit': {
    params: [
      edits: {
        id: string;
        text: string;
        baseRev?: number;
        syntax?: 'dokuwiki' | 'markdown';
        origin?: 'folder' | 'vault';
      }[],
      options?: { sum?: string; minor?: boolean },
    ];
    result: { id: string; revision: number; merged: boolean }[];
  };
  /** What each user may do with a page or file, and why. */
  'wiki.explainAccess': {
    params: [
      id: string,
      options?: { kind?: 'page' | 'media'; user?: string; limit?: number; cursor?: string },
    ];
    result: {
      id: string;
      follows?: string;
      anonymous: {
        permission: number;
        reason: 'rule' | 'no rule' | 'administrator' | 'suspended' | 'apiUsers' | 'other';
        rule?: { scope: string; user: string; permission: number };
      };
      users: {
        permission: number;
        reason: 'rule' | 'no rule' | 'administrator' | 'suspended' | 'apiUsers' | 'other';
        rule?: { scope: string; user: string; permission: number };
        login: string;
        name: string;
      }[];
      next?: string;
    };
  };
  /** Every page, in id order. */
  'wiki.getAllPages': {
    params: [];
    result: { id: string; perms: number; size: number; lastModified: string }[];
  };
  /** A file's content. */
  'wiki.getAttachment': { params: [id: string]; result: string };
  /** A file's time and size. Both are zero if there is no such file. */
  'wiki.getAttachmentInfo': { params: [id: string]; result: { lastModified: string; size: number } };
  /** The files of a namespace, in id order. */
  'wiki.getAttachments': {
    params: [namespace?: string, options?: { depth?: number; hash?: boolean; pattern?: string }];
    result: {
      id: string;
      file: string;
      size: number;
      mtime: number;
      writable: boolean;
      isimg: boolean;
      hash?: string;
      perms: number;
      lastModified: string;
    }[];
  };
  /** The same as `core.getPageBackLinks`. */
  'wiki.getBackLinks': { params: [page: string]; result: string[] };
  /** Changes to pages and media. Following the cursor never skips or repeats one. */
  'wiki.getChanges': {
    params: [
      options?: {
        limit?: number;
        cursor?: string;
        namespace?: string;
        order?: 'oldest' | 'newest';
        meta?: boolean;
        access?: boolean;
      },
    ];
    result: {
      changes: {
        kind: 'page' | 'media' | 'meta' | 'access';
        id: string;
        revision: number;
        type: string;
        author: string;
        summary: string;
        time: string;
      }[];
      cursor: string;
    };
  };
  /** DokuWiki's JSINFO for a page, with what plugins add for this caller. */
  'wiki.getJsInfo': { params: [id?: string]; result: Record<string, unknown> };
  /** Whether a page is locked, and by whom. */
  'wiki.getLock': {
    params: [id: string];
    result: { locked: boolean; holder?: string; own?: boolean; expires?: string };
  };
  /** An absolute URL for a file at one size, which works without signing in, on the caller's rights. */
  'wiki.getMediaUrl': {
    params: [
      id: string,
      options?: {
        w?: number;
        h?: number;
        fit?: boolean;
        format?: 'jpeg' | 'png' | 'webp' | 'avif' | 'gif';
        expiresIn?: number;
      },
    ];
    result: string;
  };
  /** A page's metadata: what comes from the page, from plugins and from `wiki.setMeta`. */
  'wiki.getMeta': { params: [id: string]; result: Record<string, string[]> };
  /** A page's text, now or at a revision. If the page does not exist, its namespace's template or nothing. */
  'wiki.getPage': { params: [id: string, rev?: number]; result: string };
  /** A page as HTML. Empty if there is no such page or revision. */
  'wiki.getPageHTML': { params: [id: string, rev?: number]; result: string };
  /** The same as `wiki.getPageHTML`. */
  'wiki.getPageHTMLVersion': { params: [id: string, rev?: number]; result: string };
  /** Who changed a page, and when. */
  'wiki.getPageInfo': {
    params: [id: string, rev?: number];
    result: { name: string; lastModified: string; author: string; version: number };
  };
  /** The same as `wiki.getPageInfo`. */
  'wiki.getPageInfoVersion': {
    params: [id: string, rev?: number];
    result: { name: string; lastModified: string; author: string; version: number };
  };
  /** A page's syntax tree and table of contents. `start` and `end` are offsets in its text, in UTF-16 units. */
  'wiki.getPageTree': {
    params: [id: string, rev?: number];
    result: {
      type: string;
      start: number;
      end: number;
      children: { type: string; start: number; end: number; [member: string]: unknown }[];
      toc: { level: number; title: string; anchor: string }[];
      syntax: 'dokuwiki' | 'markdown';
    };
  };
  /** The same as `wiki.getPage`. */
  'wiki.getPageVersion': { params: [id: string, rev?: number]; result: string };
  /** Twenty entries of a page's history, newest first. */
  'wiki.getPageVersions': {
    params: [id: string, first?: number];
    result: { user: string; ip: string; type: string; sum: string; modified: string; version: number }[];
  };
  /** The pages that have a metadata key, or all pages, in id order. */
  'wiki.getPages': {
    params: [key?: string, options?: { limit?: number; cursor?: string }];
    result: { pages: string[]; next?: string };
  };
  /** The version of the WikiRPCInterface that is served. */
  'wiki.getRPCVersionSupported': { params: []; result: number };
  /** The latest change to each page changed since a time, oldest first. */
  'wiki.getRecentChanges': {
    params: [timestamp: number];
    result: {
      name: string;
      lastModified: string;
      author: string;
      version: number;
      perms: number;
      size: number;
    }[];
  };
  /** The latest change to each file changed since a time, oldest first. */
  'wiki.getRecentMediaChanges': {
    params: [timestamp: number];
    result: {
      name: string;
      lastModified: string;
      author: string;
      version: number;
      perms: number;
      size: number;
    }[];
  };
  /** The missing pages that links lead to, the pages that no link leads to, or the files that no page uses, in id order. */
  'wiki.getReport': {
    params: [
      kind: 'wanted' | 'orphans' | 'unusedMedia',
      options?: { namespace?: string; limit?: number; cursor?: string },
    ];
    result: {
      total: number;
      items: { id: string; count?: number; linkedFrom?: string[]; title?: string; size?: number }[];
      next?: string;
    };
  };
  /** A page's history, newest first, with the current revision and deletions. */
  'wiki.getRevisions': {
    params: [id: string, options?: { limit?: number; cursor?: string }];
    result: {
      revisions: {
        revision: number;
        time: string;
        author: string;
        summary: string;
        type: string;
        size: number;
        sizechange: number;
        syntax: 'dokuwiki' | 'markdown';
      }[];
      next?: string;
    };
  };
  /** The source of a section, with its heading and its subsections. */
  'wiki.getSection': {
    params: [id: string, anchor: string];
    result: { text: string; revision: number; start: number };
  };
  /** What a frontend shows around every page. It names only files that the caller may read. */
  'wiki.getSiteInfo': {
    params: [];
    result: {
      title: string;
      language: string;
      syntax: 'dokuwiki' | 'markdown';
      hasMail: boolean;
      logo?: string;
      favicon?: string;
    };
  };
  /** The pages and files of a namespace, for keeping a copy of them. With a cursor, only what has changed since. */
  'wiki.getSnapshot': {
    params: [options?: { namespace?: string; kind?: 'page' | 'media'; cursor?: string }];
    result: {
      wiki: string;
      namespace: string;
      user: string;
      mediaExtensions: string[];
      isWhole: boolean;
      items: {
        kind: 'page' | 'media';
        key: string;
        id: string;
        name: string;
        revision: number;
        size: number;
        hash: string;
        modified: string;
        syntax?: 'dokuwiki' | 'markdown';
      }[];
      gone: { kind: 'page' | 'media'; id: string }[];
      cursor: string;
    };
  };
  /** The markup of a page, now or at a revision. If the page does not exist, the one that it would get. */
  'wiki.getSyntax': { params: [id: string, rev?: number]; result: 'dokuwiki' | 'markdown' };
  /** The pages that have a tag, in the order of their titles. */
  'wiki.getTagged': {
    params: [tag: string, options?: { limit?: number; cursor?: string }];
    result: { name: string; pages: { id: string; title: string }[]; next?: string };
  };
  /** Every tag with its number of pages, in the order of their names. Spellings that make the same id are one tag. */
  'wiki.getTags': {
    params: [options?: { limit?: number; cursor?: string }];
    result: { tags: { id: string; name: string; count: number }[]; next?: string };
  };
  /** A page in each language, in a wiki that has a namespace for each. Otherwise empty. */
  'wiki.getTranslations': {
    params: [id: string];
    result: { language: string; id: string; exists: boolean }[];
  };
  /** One level of the wiki: the namespaces that hold something readable, then the pages or files, each sorted by title. */
  'wiki.getTree': {
    params: [namespace?: string, options?: { limit?: number; cursor?: string; kind?: 'page' | 'media' }];
    result: {
      items: {
        kind: 'namespace' | 'page' | 'media';
        id: string;
        title: string;
        start?: string;
        size?: number;
        revision?: number;
      }[];
      next?: string;
    };
  };
  /** Words by falling count of occurrences, then by word, in the pages that the caller may read. */
  'wiki.histogram': {
    params: [
      min?: number,
      max?: number,
      minlen?: number,
      key?: string,
      options?: { limit?: number; cursor?: string },
    ];
    result: { words: { word: string; count: number }[]; next?: string };
  };
  /** The local and external links on a page, in their order. Interwiki links count as external. */
  'wiki.listLinks': {
    params: [id: string];
    result: { type: 'local' | 'extern' | 'interwiki'; page: string; href: string }[];
  };
  /** Who purged which revisions of what, oldest first. */
  'wiki.listPurges': {
    params: [];
    result: { kind: 'page' | 'media'; id: string; revisions: number[]; author: string; time: string }[];
  };
  /** The caller's subscriptions, by target. */
  'wiki.listSubscriptions': { params: []; result: { target: string; style: 'every' | 'digest' }[] };
  /** Every namespace template. */
  'wiki.listTemplates': { params: []; result: { namespace: string; inherited: boolean; text: string }[] };
  /** The pages that have a metadata value, in any case, in id order. */
  'wiki.lookupKey': {
    params: [key: string, value: string, options?: { limit?: number; cursor?: string }];
    result: { pages: string[]; next?: string };
  };
  /** Moves a file with its history, and rewrites the pages that use it. Needs the right to delete it, and the scope `read` too. */
  'wiki.moveMedia': {
    params: [from: string, to: string, options?: { dryRun?: boolean }];
    result: { id: string; rewritten: string[]; skipped: string[] };
  };
  /** Moves the pages, files, templates and rules of a namespace, and rewrites the links. One with rules or templates needs an administrator. The same call finishes a move that was broken off. */
  'wiki.moveNamespace': {
    params: [from: string, to: string, options?: { dryRun?: boolean }];
    result: {
      id: string;
      rewritten: string[];
      skipped: string[];
      pages: string[];
      media: string[];
      templates: number;
      rules: number;
      left: { kind: 'page' | 'media'; id: string; reason: string }[];
    };
  };
  /** Moves a page with its history, its own access rules and its comments, and rewrites the links to it and its own relative ones. Needs the scope `read` too. */
  'wiki.movePage': {
    params: [from: string, to: string, options?: { dryRun?: boolean }];
    result: { id: string; rewritten: string[]; skipped: string[] };
  };
  /** The HTML that a text would have as that page. Nothing is saved. */
  'wiki.preview': {
    params: [
      id: string,
      text: string,
      options?: {
        syntax?: 'dokuwiki' | 'markdown';
        section?: string;
        rev?: number;
        pageUrl?: string;
        mediaUrl?: string;
        mediaDetailUrl?: string;
        codeBlockUrl?: string;
      },
    ];
    result: string;
  };
  /** Removes revisions for good, with their texts, summaries and the file contents that only they have. */
  'wiki.purge': {
    params: [id: string, options?: { kind?: 'page' | 'media'; revisions?: number[] }];
    result: { purged: number };
  };
  /** Uploads a file, and gives its clean id. */
  'wiki.putAttachment': { params: [id: string, data: string, options?: { ow?: boolean }]; result: string };
  /** Saves a page. Blank text deletes it, and unchanged text adds no revision. */
  'wiki.putPage': {
    params: [
      id: string,
      text: string,
      options?: { sum?: string; minor?: boolean; baseRev?: number; syntax?: 'dokuwiki' | 'markdown' },
    ];
    result: boolean;
  };
  /** Replaces what `wiki.getSection` gives. Blank text removes the section. It also needs the scope `read`. */
  'wiki.putSection': {
    params: [
      id: string,
      anchor: string,
      text: string,
      options?: { sum?: string; minor?: boolean; baseRev?: number },
    ];
    result: { id: string; revision: number; merged: boolean };
  };
  /** The pages whose metadata passes a filter, sorted by a key, with their values. */
  'wiki.query': {
    params: [
      options?: {
        filter?: {
          key: string;
          op?: '=' | '!=' | '<' | '<=' | '>' | '>=' | '~';
          value: string | number | boolean;
        }[];
        sort?: string;
        keys?: string[];
        namespace?: string;
        limit?: number;
        cursor?: string;
      },
    ];
    result: {
      total: number;
      pages: { id: string; title: string; meta: Record<string, string[]> }[];
      next?: string;
    };
  };
  /** Replaces a piece of a page's source, which must occur once. It also needs the scope `read`. */
  'wiki.replace': {
    params: [
      id: string,
      find: string,
      replacement: string,
      options?: { sum?: string; minor?: boolean; baseRev?: number; all?: boolean },
    ];
    result: { id: string; revision: number; merged: boolean };
  };
  /** Saves an old revision's text as a new one. That also restores a deleted page, for anyone who may edit it. */
  'wiki.revert': {
    params: [id: string, rev: number, options?: { baseRev?: number }];
    result: { id: string; revision: number };
  };
  /** Makes an old revision of a file the current one, also after a deletion. Needs the scope `read` too. */
  'wiki.revertMedia': { params: [id: string, rev: number]; result: { id: string; revision: number } };
  /** Searches the pages or files that the caller may read, best match first. */
  'wiki.search': {
    params: [
      query: string,
      options?: {
        limit?: number;
        cursor?: string;
        namespace?: string;
        forgiving?: boolean;
        kind?: 'page' | 'media';
      },
    ];
    result: {
      total: number;
      hits: { id: string; title: string; score: number; snippet: string; revision: number; anchor: string }[];
      next?: string;
      suggestion?: string;
    };
  };
  /** Replaces the values of the keys given; an empty list removes a key. They outlive later saves. */
  'wiki.setMeta': { params: [id: string, meta: Record<string, string[]>]; result: boolean };
  /** Sets the text that new pages of a namespace start from. Empty text removes it. */
  'wiki.setTemplate': {
    params: [namespace: string, text: string, options?: { inherited?: boolean }];
    result: boolean;
  };
  /** Has others' changes to a page or a namespace mailed to the caller, or changes the style of that. */
  'wiki.subscribe': { params: [target: string, options?: { style?: 'every' | 'digest' }]; result: boolean };
  /** Pages whose id or title starts with what was typed, then those with a later part that does, then near ones. */
  'wiki.suggest': {
    params: [
      prefix: string,
      options?: { limit?: number; namespace?: string; forgiving?: boolean; kind?: 'page' | 'media' },
    ];
    result: { id: string; title: string }[];
  };
  /** Ends a subscription. False if the caller had none to that target. */
  'wiki.unsubscribe': { params: [target: string]; result: boolean };
  /** All that a page view needs. It follows moves and redirects as far as the caller may read. A page that does not exist has `exists` false, and may still have backlinks. */
  'wiki.view': {
    params: [
      id?: string,
      options?: {
        rev?: number;
        redirect?: boolean;
        signMedia?: boolean;
        expiresIn?: number;
        at?: number;
        pageUrl?: string;
        mediaUrl?: string;
        mediaDetailUrl?: string;
        codeBlockUrl?: string;
      },
    ];
    result: {
      id: string;
      exists: boolean;
      title: string;
      html: string;
      toc: { level: number; title: string; anchor: string; page?: string }[];
      revision: number;
      modified: string;
      author: string;
      permission: number;
      syntax: 'dokuwiki' | 'markdown';
      meta: Record<string, string[]>;
      breadcrumbs: { id: string; title: string }[];
      backlinks: { id: string; title: string }[];
      moreBacklinks: boolean;
      currentRevision: number;
      redirectedFrom?: string;
      anchor?: string;
      mediaNamespace: string;
      language: string;
      direction: 'ltr' | 'rtl';
      sidebar?: string;
      deleted?: { revision: number; time: string; author: string };
    };
  };
}

/** Those that change nothing, and so may be sent again. */
export const SAFE_METHODS: ReadonlySet<string> = new Set([
  'audit.list',
  'auth.countUsers',
  'auth.getAbilities',
  'auth.getSignInOptions',
  'auth.listSessions',
  'auth.listTokens',
  'auth.listUsers',
  'core.aclCheck',
  'core.getAPIVersion',
  'core.getMedia',
  'core.getMediaHistory',
  'core.getMediaInfo',
  'core.getMediaUsage',
  'core.getPage',
  'core.getPageBackLinks',
  'core.getPageHTML',
  'core.getPageHistory',
  'core.getPageInfo',
  'core.getPageLinks',
  'core.getRecentMediaChanges',
  'core.getRecentPageChanges',
  'core.getWikiTime',
  'core.getWikiTitle',
  'core.getWikiVersion',
  'core.listMedia',
  'core.listPages',
  'core.searchPages',
  'core.whoAmI',
  'dokuwiki.getPagelist',
  'dokuwiki.getTime',
  'dokuwiki.getTitle',
  'dokuwiki.getVersion',
  'dokuwiki.getXMLRPCAPIVersion',
  'dokuwiki.search',
  'oauth.getRequest',
  'oauth.listConsumers',
  'plugin.acl.listAcls',
  'remote.list',
  'rpc.discover',
  'system.listMethods',
  'system.methodHelp',
  'system.methodSignature',
  'webhook.list',
  'wiki.aclCheck',
  'wiki.checkUploads',
  'wiki.cleanIds',
  'wiki.diff',
  'wiki.explainAccess',
  'wiki.getAllPages',
  'wiki.getAttachment',
  'wiki.getAttachmentInfo',
  'wiki.getAttachments',
  'wiki.getBackLinks',
  'wiki.getChanges',
  'wiki.getJsInfo',
  'wiki.getLock',
  'wiki.getMediaUrl',
  'wiki.getMeta',
  'wiki.getPage',
  'wiki.getPageHTML',
  'wiki.getPageHTMLVersion',
  'wiki.getPageInfo',
  'wiki.getPageInfoVersion',
  'wiki.getPageTree',
  'wiki.getPageVersion',
  'wiki.getPageVersions',
  'wiki.getPages',
  'wiki.getRPCVersionSupported',
  'wiki.getRecentChanges',
  'wiki.getRecentMediaChanges',
  'wiki.getReport',
  'wiki.getRevisions',
  'wiki.getSection',
  'wiki.getSiteInfo',
  'wiki.getSnapshot',
  'wiki.getSyntax',
  'wiki.getTagged',
  'wiki.getTags',
  'wiki.getTranslations',
  'wiki.getTree',
  'wiki.histogram',
  'wiki.listLinks',
  'wiki.listPurges',
  'wiki.listSubscriptions',
  'wiki.listTemplates',
  'wiki.lookupKey',
  'wiki.preview',
  'wiki.query',
  'wiki.search',
  'wiki.suggest',
  'wiki.view',
]);

/** For each paged method, which parameter takes the cursor. */
export const OPTIONS_POSITION = {
  'audit.list': 0,
  'auth.listUsers': 0,
  'wiki.explainAccess': 1,
  'wiki.getPages': 1,
  'wiki.getReport': 1,
  'wiki.getRevisions': 1,
  'wiki.getTagged': 1,
  'wiki.getTags': 0,
  'wiki.getTree': 1,
  'wiki.histogram': 4,
  'wiki.lookupKey': 2,
  'wiki.query': 0,
  'wiki.search': 1,
};

export const FaultCode = {
  parseError: -32700,
  invalidRequest: -32600,
  wrongVerb: -32600,
  unknownMethod: -32603,
  invalidParams: -32602,
  internal: -32603,
  unauthorized: -32603,
  badCredentials: -32603,
  forbidden: -32604,
  limitExceeded: -32001,
  unavailable: -32002,
  throttled: -32003,
  unsupported: -32004,
  remoteFailed: -32006,
  preconditionFailed: -32007,
  badRange: -32008,
  notFound: -32005,
  deadLink: -32604,
  wrongOffset: -32009,
  wrongBodyType: -32600,
  pageMissing: 121,
  noPageId: 131,
  emptyNewPage: 132,
  pageLocked: 133,
  blockedWord: 134,
  conflict: 135,
  vetoed: 136,
  targetExists: 137,
  partMissing: 138,
  partAmbiguous: 139,
  mediaMissing: 221,
  noMediaId: 231,
  mediaInUse: 232,
  mediaNotDeleted: 233,
  badBase64: 234,
  emptyFile: 235,
  mediaExists: 236,
  uploadDenied: 236,
  extensionForbidden: 236,
  contentMismatch: 236,
  badTimestamp: 311,
  invalidUser: 401,
  invalidName: 402,
  invalidMail: 403,
  userExists: 405,
  userMissing: 406,
} as const;
