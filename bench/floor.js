// The fastest that any Koa server can be here: it reads nothing, and answers a fixed 6 KB string.
import Koa from 'koa';

const BODY = 'x'.repeat(6 * 1024);
new Koa().use((ctx) => (ctx.body = BODY)).listen(Number(process.argv[2]), '127.0.0.1');
