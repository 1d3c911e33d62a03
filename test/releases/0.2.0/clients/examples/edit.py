#!/usr/bin/env python3
"""Edits one page in $EDITOR. What others saved meanwhile is merged, and a conflict loses nothing.

Usage: WIKIWIRE_TOKEN=... edit.py URL PAGE [SUMMARY]
"""

import os
import shlex
import subprocess
import sys
import tempfile
import xmlrpc.client
from pathlib import Path

CONFLICT = 135


def main(url: str, page: str, summary: str = "") -> int:
    headers = [("Authorization", f"Bearer {os.environ['WIKIWIRE_TOKEN']}")]
    wiki = xmlrpc.client.ServerProxy(f"{url.rstrip('/')}/xmlrpc", headers=headers).wiki

    # The text of that very revision, so that the two cannot disagree.
    latest = wiki.getRevisions(page, {"limit": 1})["revisions"]
    base = latest[0]["revision"] if latest else 0
    handle, name = tempfile.mkstemp(suffix=".txt")
    os.close(handle)
    draft = Path(name)
    draft.write_text(wiki.getPage(page, base), encoding="utf-8")
    subprocess.run([*shlex.split(os.environ.get("EDITOR", "vi")), name], check=True)

    edit = {"id": page, "text": draft.read_text(encoding="utf-8"), "baseRev": base}
    try:
        [saved] = wiki.edit([edit], {"sum": summary})
    except xmlrpc.client.Fault as fault:
        print(fault.faultString, f"Your text is kept in {draft}", sep="\n", file=sys.stderr)
        return 2 if fault.faultCode == CONFLICT else 1
    draft.unlink()
    print(f"Saved revision {saved['revision']}" + (", merged with newer edits." if saved["merged"] else "."))
    return 0


if __name__ == "__main__":
    if not 3 <= len(sys.argv) <= 4 or "WIKIWIRE_TOKEN" not in os.environ:
        sys.exit(__doc__)
    try:
        sys.exit(main(*sys.argv[1:]))
    except (OSError, xmlrpc.client.Error) as error:
        sys.exit(f"edit.py: {error}")
