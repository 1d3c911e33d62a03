#!/usr/bin/env node
import { messageOf } from '../base/fault.js';
import { printable } from './output.js';
import { createProgram } from './program.js';

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error(`wikiwire: ${printable(messageOf(error).replace(/\s*\n\s*/g, ' '))}`);
  process.exitCode = 1;
}
