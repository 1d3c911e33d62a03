/** Gives a function that posts a form to an account page, with the token and cookie that `path` hands out. */
export async function formPoster(caller, path) {
  const page = await caller.fetch(path);
  const Cookie = page.headers.getSetCookie()[0].split(';')[0];
  const [, form_token] = /name="form_token" value="(\w+)"/.exec(await page.text());
  return (target, fields, headers = { Cookie }) =>
    caller.fetch(target, { method: 'POST', headers, body: new URLSearchParams({ form_token, ...fields }) });
}
