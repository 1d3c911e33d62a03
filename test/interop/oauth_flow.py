"""Goes through the three-legged flow with requests-oauthlib, consenting through the HTML pages, then makes calls."""

import json
import re
import sys

import requests
from requests_oauthlib import OAuth1Session

given = json.loads(sys.argv[1])
found = requests.get(f"{given['url']}/oauth").json()
app = OAuth1Session(
    given["consumerKey"],
    given["consumerSecret"],
    callback_uri=given["callback"],
    signature_method=given["method"],
    signature_type=given["place"],
    rsa_key=given["rsaKey"],
)
# With its parameters in the body, the library needs a form to put them in.
form = {"data": {"scope": "read write"}} if given["place"] == "BODY" else {}
app.fetch_request_token(found["requestTokenUrl"], **form)

browser = requests.Session()
page = app.authorization_url(found["authorizeUrl"])


def submit(**fields):
    token = re.search(r'name="form_token" value="(\w+)"', browser.get(page).text)[1]
    return browser.post(page, {"form_token": token, **fields}, allow_redirects=False)


submit(action="sign-in", user="admin", password=given["password"])
app.parse_authorization_response(submit(action="allow").headers["Location"])
token = app.fetch_access_token(found["accessTokenUrl"], **form)

# `force_include_body` makes the library add oauth_body_hash.
signed = OAuth1Session(
    given["consumerKey"],
    given["consumerSecret"],
    token["oauth_token"],
    token["oauth_token_secret"],
    signature_method=given["method"],
    signature_type="QUERY" if given["place"] == "QUERY" else "AUTH_HEADER",
    rsa_key=given["rsaKey"],
    force_include_body=True,
)
user = signed.post(f"{given['url']}/jsonrpc/core.whoAmI", json=[]).json()
signed.auth.force_include_body = False
feed = signed.get(f"{given['url']}/feed.php?ns=a+b")
print(json.dumps([user.get("result", {}).get("login", user), feed.status_code]))
