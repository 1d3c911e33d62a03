"""Signs one save with oauthlib, then sends it, a replay of it, and a copy with another body."""

import json
import sys
import urllib.error
import urllib.request
import xmlrpc.client

from oauthlib.oauth1 import Client

given = json.loads(sys.argv[1])
client = Client(given["consumerKey"], given["consumerSecret"], given["token"], given["tokenSecret"])
body = xmlrpc.client.dumps(("signed", "signé"), "wiki.putPage")


def sign():
    return client.sign(given["url"], "POST", body, {"Content-Type": "text/xml"})[1]


def send(headers, text):
    try:
        return urllib.request.urlopen(urllib.request.Request(given["url"], text.encode(), headers)).status
    except urllib.error.HTTPError as error:
        return [error.status, error.headers["WWW-Authenticate"].split("oauth_problem=")[1].strip('"')]


signed = sign()
print(json.dumps([send(signed, body), send(signed, body), send(sign(), body.replace("signé", "forged"))]))
