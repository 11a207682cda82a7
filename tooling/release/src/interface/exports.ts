import ts from 'typescript';
import type { Interface } from './record.js';

/** Whether a declaration is ours, and reaches the published `.d.ts` files. */
function isPublic(declaration: ts.Declaration): boolean {
  const name = ts.getNameOfDeclaration(declaration);
  return (
    !declaration.getSourceFile().fileName.includes('/node_modules/') &&
    !(name && ts.isPrivateIdentifier(name)) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) &&
    !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === 'internal')
  );
}

/** Inherited members are included, so that a member may move to a base type. */
function membersOf(type: ts.Type): string[] {
  // A type may gain a parameter. Programs that give no argument for it get the members of its default.
  const defaults = type.isIntersection()
    ? type.types.flatMap((part) => (part.isTypeParameter() && part.getDefault()) || [])
    : [];
  return (
    [type, ...defaults]
      .flatMap((one) => one.getProperties())
      .filter(({ declarations }) => declarations?.some(isPublic))
      // The compiler calls `[Symbol.iterator]` `__@iterator@12`, with a number that differs from run to run.
      .map(({ name }) => name.replace(/^__@(\w+)@\d+$/, '[$1]'))
  );
}

function describeExport(checker: ts.TypeChecker, exported: ts.Symbol): string[] {
  let symbol = exported;
  let isTypeOnly = false;
  while (symbol.flags & ts.SymbolFlags.Alias) {
    isTypeOnly ||= symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) ?? false;
    const next = checker.getImmediateAliasedSymbol(symbol);
    if (!next) throw new Error(`The export ${exported.name} leads nowhere.`);
    symbol = next;
  }
  if (!symbol.declarations?.some(isPublic) && symbol === exported) return [];

  const parts: string[] = [];
  if (symbol.flags & ts.SymbolFlags.Type) {
    parts.push('(type)', ...membersOf(checker.getDeclaredTypeOfSymbol(symbol)));
  }
  if (symbol.flags & ts.SymbolFlags.Value && !isTypeOnly) {
    const type = checker.getTypeOfSymbol(symbol);
    // A constant of a named type, such as a protocol, has its members recorded under that type.
    const isNamed = (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Interface || type.aliasSymbol;
    parts.push('(value)', ...(isNamed ? [] : membersOf(type).map((member) => `.${member}`)));
  }
  return parts;
}

/** The exports of each entry point. `entries` maps an import path to its TypeScript source file. */
export function readExports(entries: ReadonlyMap<string, string>): Interface {
  const program = ts.createProgram([...entries.values()], {
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    customConditions: ['@rondocast/source'],
    types: [],
    strict: true,
  });
  const checker = program.getTypeChecker();
  const found = new Map<string, string[]>();
  for (const [importPath, file] of entries) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file}, the source of ${importPath}, is not a module.`);
    for (const exported of checker.getExportsOfModule(module)) {
      const parts = describeExport(checker, exported);
      if (parts.length > 0) found.set(`${importPath} ${exported.name}`, parts);
    }
  }
  return found;
}
