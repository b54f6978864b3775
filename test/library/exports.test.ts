// A program that uses the library must be able to name every type that it is handed.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';

const ENTRIES = ['src/index.ts', 'src/testing/index.ts'].map((entry) => join(ROOT, entry));

const isPrivate = (node) =>
  ts.canHaveModifiers(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;

function unexportedTypes() {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const program = ts.createProgram(ENTRIES, ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options);
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = ENTRIES.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const reached = new Set(exported.map(resolved));
  const missing = [];

  function visit(node) {
    if (ts.isBlock(node) || isPrivate(node)) return;
    if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const symbol = resolved(checker.getSymbolAtLocation(node.typeName ?? node.expression));
      const file = symbol.declarations?.[0].getSourceFile();
      const isOwn = file && !file.isDeclarationFile && !(symbol.flags & ts.SymbolFlags.TypeParameter);
      if (isOwn && !reached.has(symbol)) {
        reached.add(symbol);
        missing.push(`${symbol.name} in ${file.fileName.split('/src/').at(-1)}`);
      }
    }
    ts.forEachChild(
      node,
      (child) => void (child !== node.initializer || ts.isArrowFunction(child) ? visit(child) : null),
    );
  }

  for (const symbol of reached) symbol.declarations.forEach(visit);
  return missing;
}

test('every type in a public signature is exported', () => {
  expect(unexportedTypes()).toEqual([]);
}, 180_000);
