#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { messageOf } from '../foundation/base/fault.js';
import { printable } from './output.js';
import { createProgram } from './program.js';

// On a machine with memory to spare, V8 lets the heap reach four times what is in use before it collects.
setFlagsFromString('--heap-growing-percent=30');

try {
  await createProgram().parseAsync();
} catch (error) {
  console.error(`wikiwire: ${printable(messageOf(error).replace(/\s*\n\s*/g, ' '))}`);
  process.exitCode = 1;
}
