import { resolve } from 'node:path';
import ts from 'typescript';

const ENTRY = resolve('app/library/index.ts');

const isOurs = (symbol: ts.Symbol) =>
  symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules')) ?? false;

const isHidden = (node: ts.Declaration) =>
  ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier ||
  ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal');

/**
 * All that a program can reach through the library's types, as sorted lines: `name` for an export, `Type.member` for
 * a member, and `Type = "word"` for each choice of a named union, such as an error's code.
 */
export function librarySurface() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const program = ts.createProgram(
    [ENTRY],
    ts.convertCompilerOptionsFromJson(config.compilerOptions, '.').options,
  );
  const checker = program.getTypeChecker();
  const lines = new Set<string>();
  const seen = new Set<ts.Type>();

  function visit(type: ts.Type, path: string) {
    if (seen.has(type)) return;
    seen.add(type);
    const named = [type.aliasSymbol, type.getSymbol()].find(
      (symbol) =>
        symbol && isOurs(symbol) && symbol.flags & (ts.SymbolFlags.Type & ~ts.SymbolFlags.TypeLiteral),
    );
    const name = named?.name ?? path;
    if (type.isUnionOrIntersection()) {
      for (const part of type.types) {
        if (named && part.isStringLiteral()) lines.add(`${name} = "${part.value}"`);
        visit(part, name);
      }
      return;
    }
    if (!(type.flags & ts.TypeFlags.Object)) return;
    for (const inner of checker.getTypeArguments(type as ts.TypeReference)) visit(inner, name);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (signature.declaration && isHidden(signature.declaration as ts.Declaration)) continue;
      signature.parameters.forEach((each, at) => visit(checker.getTypeOfSymbol(each), `${name}(${at + 1})`));
      visit(signature.getReturnType(), `${name}()`);
    }
    for (const member of type.getProperties()) {
      if (!isOurs(member) || /^(#|__[#@])/.test(member.name) || member.declarations.every(isHidden)) continue;
      lines.add(`${name}.${member.name}`);
      visit(checker.getTypeOfSymbol(member), `${name}.${member.name}`);
    }
  }

  for (const exported of checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(ENTRY)),
  )) {
    const symbol = checker.getAliasedSymbol(exported);
    lines.add(exported.name);
    if (symbol.flags & ts.SymbolFlags.Type) visit(checker.getDeclaredTypeOfSymbol(symbol), exported.name);
    if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), exported.name);
  }
  return [...lines].sort();
}
