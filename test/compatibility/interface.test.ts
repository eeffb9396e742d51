// What programs may rely on. A snapshot may grow (`npx vitest run -u` this file), but nothing in it may change or go.
import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { BLOCK_TYPES } from '../../src/blocks/index.js';
import { createProgram } from '../../src/cli/program.js';
import { builtInProfileNames } from '../../src/config/profiles.js';
import { NbiotLinkSettings } from '../../src/link/nbiot/link-grant.js';
import { LinkSettings } from '../../src/link/settings.js';
import { Configuration } from '../../src/server/configuration.js';
import { packagePath } from '../../src/support/paths.js';
import { WAVEFORM_TYPES } from '../../src/waveforms/registry.js';
import { embed } from '../helpers/daemon.js';
import { outline } from './outline.js';
import { memberText, signatureText, typeText } from './type-text.js';

function expectPinned(name: string, lines: string[]) {
  return expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`interface/${name}.txt`);
}

test('the entry points, their exports, and the members of their types', async () => {
  const { exports } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
  const entries = Object.entries<string>(exports)
    .filter(([, file]) => file.endsWith('.js'))
    .map(([name, file]) => [name.replace('.', 'waveloom'), packagePath(file.replace(/js$/, 'd.ts'))]);
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2023.d.ts'], types: ['node'] };
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const isPublic = ({ valueDeclaration }: ts.Symbol) =>
    !valueDeclaration ||
    !(ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  const describe = (name: string, exported: ts.Symbol) => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Type))
      return [`${name}: ${typeText(checker, checker.getTypeOfSymbol(symbol))}`];
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (!(type.flags & ts.TypeFlags.Object) || type.getCallSignatures().length > 0) {
      return [`${name} = ${typeText(checker, type)}`];
    }
    const constructors =
      symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
    const members = type
      .getProperties()
      .filter(isPublic)
      .map((member) => `${name}.${memberText(checker, member)}`);
    return [...constructors.map((one) => `${name} new ${signatureText(checker, one)}`), ...members];
  };
  const lines = entries.flatMap(([entry, file]) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .flatMap((symbol) => describe(`${entry} ${symbol.name}`, symbol)),
  );
  await expectPinned('exports', lines.sort());
});

test('the commands, with their arguments and flags', async () => {
  const describe = (command: Command, name: string): string[] => [
    [
      name,
      ...command.registeredArguments.map(
        (one) => `${one.name()}${one.variadic ? '...' : ''}${one.required ? '' : '?'}`,
      ),
    ].join(' '),
    ...command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
      [
        name,
        flags,
        mandatory && 'required',
        argChoices?.join('|'),
        defaultValue !== undefined && `= ${JSON.stringify(defaultValue)}`,
      ]
        .filter(Boolean)
        .join(' '),
    ),
    ...command.commands.flatMap((inner) => describe(inner, `${name} ${inner.name()}`)),
  ];
  await expectPinned('commands', describe(await createProgram(), 'waveloom').sort());
});

test('the OpenAPI document', async () => {
  const { url } = await embed();
  const { paths, components } = await (await fetch(`${url}/openapi.json`)).json();
  await expectPinned('openapi', outline({ paths, components }));
});

test("the keys of configurations and profiles, and the blocks' ports and meters", async () => {
  const blocks = BLOCK_TYPES.map(
    ({ name, inputs, namedInputs, outputs, counters = {}, gauges = {}, report }) => [
      name,
      { inputs, namedInputs, outputs, counters: Object.keys(counters), gauges: Object.keys(gauges), report },
    ],
  );
  const parts = {
    configuration: Configuration,
    profiles: builtInProfileNames(),
    waveform: Object.fromEntries(WAVEFORM_TYPES.map(({ name, settings }) => [name, settings])),
    link: { framed: LinkSettings, nbiot: NbiotLinkSettings },
    block: Object.fromEntries(blocks),
  };
  await expectPinned('settings', outline(JSON.parse(JSON.stringify(parts))));
});
