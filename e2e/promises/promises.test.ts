// A program written against 0.1.0 keeps working. The files in released/ were recorded from it, and never change.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { routes } from '../../app/api/routes/all';
import { operationSchema } from '../../app/engine/journal/schema';
import { savedSchema } from '../../app/engine/plans/saved';
import { breaks, parseFields } from './breaks';
import { answerFields, flagFields } from './command-fields';
import { routeFields } from './route-fields';

const released = (name: string): string => readFileSync(new URL(`released/${name}`, import.meta.url), 'utf8');

test('all 125 routes take the parameters, and give the fields, that they did', () => {
  const old = parseFields(released('routes.txt'));
  const names = Object.keys(old).flatMap((path) => /^(?!Plan)(\S+) params$/.exec(path)?.[1] ?? []);
  expect(names).toHaveLength(125);
  expect(Object.keys(routes)).toEqual(expect.arrayContaining(names));
  expect(breaks(old, routeFields(fileURLToPath(new URL('../../app/api/routes/all.ts', import.meta.url))))).toEqual([]);
});

test('every command has the flags that it had', () => {
  expect(breaks(parseFields(released('flags.txt')), flagFields())).toEqual([]);
});

test('commands end with the exit codes and JSON fields that they did', () => {
  expect(breaks(parseFields(released('answers.txt')), answerFields())).toEqual([]);
});

// app/system/stored.test.ts reads the other stored formats. Its two fixtures of every kind grow with the schemas.
test.each([
  ['plan', savedSchema],
  ['journal', operationSchema],
])('a released %s with every kind of thing in it is read without loss', (name, schema) => {
  const stored = JSON.parse(released(`${name}.json`));
  expect(schema.parse(stored)).toEqual(stored);
});

test.each([
  ['a params.x: string', '', 'a params.x is gone'],
  ['a params.x: absent | string', 'a params.x: string', 'a params.x can no longer be absent'],
  ['a params: object', 'a params: object\na params.y: number', 'a params.y is now required'],
  ['a result.x: "old"', 'a result.x: "new"', 'a result.x can no longer be "old"'],
  ['a result.x: string', 'a result.x: null | string', 'a result.x can now be null'],
  ['respin a -r: switch', 'respin a -r: optional value', 'respin a -r can now be optional value'],
  ['a params: object', 'a params: object\na params.y: absent | number\nb params: object', undefined],
  ['a result.x: "old" | null', 'a result.x: "new" | "old"\na result.y: number', undefined],
])('from %j to %j: %s', (old, now, fault) => {
  expect(breaks(parseFields(old), parseFields(now))).toEqual(fault ? [fault] : []);
});
