import assert from 'node:assert/strict';
import { readFrom } from './fixture.js';
import { surfaceBreaks } from './surface-breaks.js';

describe('the comparison of methods, routes, commands and settings', () => {
  function breaksAfter(change) {
    const [then, now] = [0, 1].map(() => JSON.parse(readFrom('0.1.0', 'surface.json')));
    const { params, result } = now.methods['wiki.getRevisions'];
    change({ ...now, params, options: params[1].schema, result, upload: now.commands['wikiwire upload'] });
    return surfaceBreaks(then, now);
  }
  const METHOD = 'methods wiki.getRevisions';

  const breaks = {
    'methods wiki.diff is gone': ({ methods }) => delete methods['wiki.diff'],
    'methods wiki.diff scope was "read" and is "write"': ({ methods }) =>
      (methods['wiki.diff'].scope = 'write'),
    [`${METHOD} parameter 1 is gone`]: ({ params }) => params.pop(),
    [`${METHOD} parameter 0 name was "id" and is "page"`]: ({ params }) => (params[0].name = 'page'),
    [`${METHOD} parameter 1 is now required`]: ({ params }) => (params[1].required = true),
    [`${METHOD} parameter 2 is now required`]: ({ params }) => params.push({ required: true }),
    [`${METHOD} parameter 0 type was "string" and is "integer"`]: ({ params }) =>
      (params[0].schema.type = 'integer'),
    [`${METHOD} parameter 1 cursor is gone`]: ({ options }) => delete options.properties.cursor,
    [`${METHOD} parameter 1 cursor is now required`]: ({ options }) => (options.required = ['cursor']),
    [`${METHOD} parameter 1 limit has the stricter maximum 9`]: ({ options }) =>
      (options.properties.limit.maximum = 9),
    [`${METHOD} result next is gone`]: ({ result }) => delete result.properties.next,
    [`${METHOD} result revisions may now be missing`]: ({ result }) => delete result.required,
    [`${METHOD} result revisions items size type was "integer" and is "string"`]: ({ result }) =>
      (result.properties.revisions.items.properties.size.type = 'string'),
    [`${METHOD} result order was ["revisions","next"] and is ["total","revisions"]`]: ({ result }) =>
      (result.properties = { total: {}, ...result.properties }),
    'faults conflict is gone': ({ faults }) => delete faults.conflict,
    'routes POST /RPC2 is gone': ({ routes }) => delete routes['POST /RPC2'],
    'routes GET /feed.php query num is gone': ({ routes }) => routes['GET /feed.php'].query.pop(),
    'commands wikiwire reindex is gone': ({ commands }) => delete commands['wikiwire reindex'],
    'commands wikiwire upload --dry-run is gone': ({ upload }) => delete upload.flags['--dry-run'],
    'commands wikiwire upload --user is now required': ({ upload }) =>
      (upload.flags['--user'].required = true),
    'commands wikiwire upload --parallel default was 4 and is 8': ({ upload }) =>
      (upload.flags['--parallel'].default = 8),
    'commands wikiwire upload argument 1 is now required': ({ upload }) =>
      upload.params.push({ required: true }),
    'settings title is gone': ({ settings }) => delete settings.title,
    'settings port default was 3000 and is 8080': ({ settings }) => (settings.port.default = 8080),
    'settings port has the stricter minimum 1': ({ settings }) => (settings.port.schema.minimum = 1),
    'settings useHeading always is gone': ({ settings }) => settings.useHeading.schema.enum.pop(),
    'migrations 001-pages.ts is gone': ({ migrations }) => delete migrations['001-pages.ts'],
  };
  for (const [line, change] of Object.entries(breaks))
    it(`finds that ${line}`, () => assert.deepEqual(breaksAfter(change), [line]));

  it('passes additions and wider input', () => {
    const change = ({ methods, settings, params, options, result, upload }) => {
      methods['wiki.new'] = methods['wiki.diff'];
      params.push({ required: false });
      params[0].schema = { anyOf: [{ type: 'integer' }, params[0].schema] };
      Object.assign(options.properties, { order: { type: 'string' }, limit: { type: 'number', minimum: 0 } });
      result.properties.total = { type: 'integer' };
      upload.params[0].variadic = true;
      upload.flags['--exclude'] = { takesValue: true, required: false };
      settings.useHeading.schema.enum.push('sometimes');
    };
    assert.deepEqual(breaksAfter(change), []);
  });
});
