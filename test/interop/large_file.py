"""Sends 30 MB through wiki.putAttachment, and prints whether wiki.getAttachment gives the same back."""

import json
import os
import sys
import xmlrpc.client

wiki = xmlrpc.client.ServerProxy(json.loads(sys.argv[1]), use_builtin_types=True).wiki
content = os.urandom(30_000_000)
print(json.dumps(wiki.getAttachment(wiki.putAttachment("large.zip", content, {})) == content))
