import ts from 'typescript';

/** Below this lie the API's resources, which the snapshot of the OpenAPI document has in full. */
const MAX_DEPTH = 3;
/** The default argument of every typed array. */
const ANY_BUFFER = 'ArrayBuffer | SharedArrayBuffer';

/** A type with its members sorted. The compiler's own order depends on what it happened to check first. */
export function typeText(checker: ts.TypeChecker, type: ts.Type, depth = 0): string {
  const inner = (one: ts.Type) => typeText(checker, one, depth);
  if (type.isUnionOrIntersection())
    return type.types
      .map(inner)
      .sort()
      .join(type.isUnion() ? ' | ' : ' & ');
  const flags = type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
  if (flags & ts.ObjectFlags.Reference && !checker.isTupleType(type)) {
    const { target } = type as ts.TypeReference;
    const parameters = checker
      .getTypeArguments(type as ts.TypeReference)
      .slice(0, target.typeParameters?.length ?? 0);
    const given = parameters
      .map(inner)
      .filter((text) => text !== ANY_BUFFER)
      .join(', ');
    return `${type.symbol.name}${given && `<${given}>`}`;
  }
  if (!(flags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped))) return checker.typeToString(type);
  const [signature] = type.getCallSignatures();
  if (signature) return signatureText(checker, signature, depth);
  if (depth >= MAX_DEPTH) return '{ ... }';
  const members = type.getProperties().map((member) => memberText(checker, member, depth + 1));
  const anyKey = type.getStringIndexType();
  if (anyKey) members.push(`[key]: ${typeText(checker, anyKey, depth + 1)}`);
  return `{ ${members.sort().join('; ')} }`;
}

export function memberText(checker: ts.TypeChecker, member: ts.Symbol, depth = 0) {
  const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
  const isReadonly = member.declarations?.some(
    (one) => ts.getCombinedModifierFlags(one) & ts.ModifierFlags.Readonly,
  );
  return `${member.name}${mark}${isReadonly ? ' (readonly)' : ''}: ${typeText(checker, checker.getTypeOfSymbol(member), depth)}`;
}

export function signatureText(checker: ts.TypeChecker, signature: ts.Signature, depth = 0) {
  const text = (type: ts.Type) => typeText(checker, type, depth);
  const variables = (signature.typeParameters ?? []).map((one) => {
    const bound = one.getConstraint();
    return bound ? `${text(one)} extends ${text(bound)}` : text(one);
  });
  const parameters = signature.parameters.map((one) => {
    const declaration = one.valueDeclaration as ts.ParameterDeclaration;
    const name = `${declaration.dotDotDotToken ? '...' : ''}${one.name}${checker.isOptionalParameter(declaration) ? '?' : ''}`;
    return `${name}: ${text(checker.getTypeOfSymbol(one))}`;
  });
  const generic = variables.length > 0 ? `<${variables.join(', ')}>` : '';
  return `${generic}(${parameters.join(', ')}) => ${text(signature.getReturnType())}`;
}
