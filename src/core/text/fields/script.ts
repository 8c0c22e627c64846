// Parses what a JavaScript or TypeScript module exports into fields, as far as its literals tell. Nothing is run.
import type { CallExpression, Node, ObjectExpression, Statement } from '@babel/types';
import { lineFinder } from '../line-edits';
import type { Field, Parser, Spend } from './field';

interface Variable {
  readonly value: Node;
  readonly isConstant: boolean;
}

function variablesOf(statements: readonly Statement[]): Map<string, Variable> {
  const variables = new Map<string, Variable>();
  for (const statement of statements) {
    const declared = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declared?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of declared.declarations)
      if (id.type === 'Identifier' && init)
        variables.set(id.name, { value: init, isConstant: declared.kind === 'const' });
  }
  return variables;
}

function keyOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return node.type === 'StringLiteral' ? node.value : undefined;
}

class Module {
  private readonly lineAt: (offset: number) => number;
  private readonly variables: ReadonlyMap<string, Variable>;
  /** The names whose value some statement may add to. */
  private readonly changed: ReadonlySet<string>;
  private readonly values = new Map<string, Field>();

  constructor(
    private readonly text: string,
    private readonly statements: readonly Statement[],
    private readonly spend: Spend,
  ) {
    this.lineAt = lineFinder(text);
    this.variables = variablesOf(statements);
    const changes = text.matchAll(
      /(?<![\w$.])([\w$]+)(?:\.ignores|\[\w+\])*(?:\.(?:push|unshift|splice)\(|(?:\.ignores|\]) = )/g,
    );
    this.changed = new Set(Array.from(changes, ([, name]) => name));
  }

  get exported(): Field {
    const node = this.statements.flatMap((statement) => this.exportedBy(statement) ?? []).at(-1);
    return node ? this.valueOf(node) : { line: 1, code: '' };
  }

  private exportedBy(statement: Statement): Node | undefined {
    if (statement.type === 'ExportDefaultDeclaration') return statement.declaration;
    if (statement.type === 'TSExportAssignment') return statement.expression;
    if (statement.type === 'ExportNamedDeclaration') {
      const specifier = statement.specifiers.find(({ exported }) => keyOf(exported) === 'default');
      return specifier?.type === 'ExportSpecifier' ? specifier.local : undefined;
    }
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression')
      return undefined;
    return this.sourceOf(statement.expression.left) === 'module.exports' ? statement.expression.right : undefined;
  }

  private sourceOf({ start, end }: Node): string {
    return this.text.slice(start ?? 0, end ?? 0);
  }

  private placeOf({ start, end }: Node): Field {
    return { line: this.lineAt(start ?? 0), span: { start: start ?? 0, end: end ?? 0 } };
  }

  private unknown(node: Node): Field {
    return { ...this.placeOf(node), code: this.sourceOf(node) };
  }

  private valueOf(node: Node): Field {
    switch (node.type) {
      case 'StringLiteral':
        return { ...this.placeOf(node), text: node.value };
      case 'TemplateLiteral':
        return node.expressions.length
          ? this.unknown(node)
          : { ...this.placeOf(node), text: node.quasis[0].value.cooked };
      case 'ArrayExpression':
        return { ...this.placeOf(node), items: this.itemsOf(node.elements) };
      case 'ObjectExpression':
        return this.objectOf(node);
      case 'CallExpression':
        return this.callOf(node);
      case 'Identifier':
        return this.variable(node.name, node);
      case 'AwaitExpression':
        return this.valueOf(node.argument);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TSTypeAssertion':
        return this.valueOf(node.expression);
      default:
        return this.unknown(node);
    }
  }

  private itemsOf(elements: readonly (Node | null)[]): Field[] {
    return elements.flatMap((element) => {
      if (element?.type !== 'SpreadElement') return element ? [this.valueOf(element)] : [];
      const spread = this.valueOf(element.argument);
      return spread.items ?? [spread];
    });
  }

  /** A property whose key is known only at run time is stored with its source text as the key. */
  private objectOf(node: ObjectExpression): Field {
    const entries = new Map<string, Field>();
    for (const property of node.properties) {
      const spread = property.type === 'SpreadElement' ? this.valueOf(property.argument).entries : undefined;
      const key = property.type === 'SpreadElement' || property.computed ? undefined : keyOf(property.key);
      const value = property.type === 'ObjectProperty' ? this.valueOf(property.value) : this.unknown(property);
      for (const [name, field] of spread ?? [[key ?? this.sourceOf(property), value] as const])
        entries.set(name, field);
    }
    return { ...this.placeOf(node), entries };
  }

  /** In `make(a).add(b)`, the call `make(a)` counts as the first argument of `.add`. */
  private callOf(node: CallExpression): Field {
    const { callee } = node;
    const receiver = callee.type === 'MemberExpression' ? this.valueOf(callee.object) : undefined;
    const isChained = callee.type === 'MemberExpression' && receiver && (receiver.given ?? receiver.items);
    const given = this.itemsOf(node.arguments);
    if (isChained)
      return { ...this.placeOf(node), code: `.${this.sourceOf(callee.property)}`, given: [receiver, ...given] };
    return { ...this.placeOf(node), code: this.sourceOf(callee), given };
  }

  private variable(name: string, use: Node): Field {
    const variable = this.variables.get(name);
    if (!variable) return this.unknown(use);
    if (!this.values.has(name)) {
      // A placeholder stands while the value is worked out, so that a cycle of variables ends.
      this.values.set(name, this.unknown(use));
      this.values.set(name, this.valueOf(variable.value));
    }
    const value = this.values.get(name) ?? this.unknown(use);
    // Each use is charged, as readers of the fields go through a value once for each use, and a list can double with
    // each constant.
    this.spend(
      ((value.items ?? value.given)?.length ?? value.entries?.size ?? 0) + (value.text ?? value.code ?? '').length,
    );
    if (!variable.isConstant || this.changed.has(name))
      return value.items
        ? { ...value, items: [...value.items, this.unknown(use)] }
        : { ...this.unknown(use), given: [value] };
    // A single text is shown, and edited, where it is used.
    return value.items || value.entries || value.given ? value : { ...value, ...this.placeOf(use) };
  }
}

export async function scriptParser(): Promise<Parser> {
  const { parse } = await import('@babel/parser');
  return (text, spend) => {
    const { program } = parse(text, {
      sourceType: 'unambiguous',
      plugins: ['typescript', 'deprecatedImportAssert'],
      attachComment: false,
    });
    return new Module(text, program.body, spend).exported;
  };
}
