// Reads the API's parameters and results from its types, as lines that can be stored and compared.
import ts from 'typescript';

/** What can stand at each path, such as `plan.preview result.steps[].state`: `string`, `null`, `"clean"`, `absent`… */
export type Fields = Record<string, string[]>;

const deepest = 9;

/** `contract` is the file that exports `routes`. A plan occurs in dozens of routes, so it is listed once, as `Plan`. */
export function routeFields(contract: string): Fields {
  const program = ts.createProgram([contract], {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
  });
  const checker = program.getTypeChecker();
  const fields: Fields = {};
  const isPlan = (type: ts.Type): boolean => ['format', 'scope', 'steps'].every((name) => type.getProperty(name));

  function kindOf(type: ts.Type): string {
    if (type.isIntersection()) return type.types.map(kindOf).find((kind) => kind !== 'object') ?? 'object';
    if (type.isStringLiteral()) return JSON.stringify(type.value);
    if (type.flags & ts.TypeFlags.StringLike) return 'string';
    if (type.flags & ts.TypeFlags.NumberLike) return 'number';
    if (type.flags & ts.TypeFlags.BooleanLike) return 'boolean';
    if (type.flags & ts.TypeFlags.Null) return 'null';
    if (type.flags & ts.TypeFlags.VoidLike) return 'absent';
    if (!(type.flags & ts.TypeFlags.Object)) return 'unknown';
    return checker.isArrayLikeType(type) ? 'array' : 'object';
  }

  function visit(path: string, given: ts.Type[], depth: number): void {
    const types = [...new Set(given.flatMap((type) => (type.isUnion() ? type.types : type)))];
    const plan = depth > 0 || !path.startsWith('Plan') ? types.find(isPlan) : undefined;
    const side = path.includes(' params') ? 'Plan params' : 'Plan result';
    if (plan && !fields[side]) visit(side, [plan], 0);
    fields[path] = [...new Set(types.map((type) => (plan && isPlan(type) ? 'Plan' : kindOf(type))))].sort();
    if (plan || depth === deepest) return;

    const items = types.flatMap((type) => (kindOf(type) === 'array' && type.getNumberIndexType()) || []);
    if (items.length) visit(`${path}[]`, items, depth + 1);
    const objects = types.filter((type) => kindOf(type) === 'object');
    const values = objects.flatMap((type) => type.getStringIndexType() ?? []);
    if (values.some(({ flags }) => !(flags & ts.TypeFlags.Never))) visit(`${path}.*`, values, depth + 1);
    for (const name of new Set(objects.flatMap((type) => type.getProperties().map((field) => field.name)))) {
      const inEach = objects.map((type) => type.getProperty(name));
      const inner = inEach.map((field) => (field ? checker.getTypeOfSymbol(field) : checker.getUndefinedType()));
      visit(`${path}.${name}`, inner, depth + 1);
    }
  }

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(contract)!)!);
  for (const route of checker.getTypeOfSymbol(exported.find(({ name }) => name === 'routes')!).getProperties()) {
    const [params, result] = checker.getTypeArguments(checker.getTypeOfSymbol(route) as ts.TypeReference);
    visit(`${route.name} params`, [params], 0);
    visit(`${route.name} result`, [checker.getAwaitedType(result) ?? result], 0);
  }
  return fields;
}
