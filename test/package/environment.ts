export const SQLITE3_BINARY = 'node_modules/sqlite3/build/Release/node_sqlite3.node';

// The variables of the npm that runs the tests would tie the new project to this one.
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|WIKIWIRE_)/.test(name),
    ),
  ),
  JOBS: 'max',
};
