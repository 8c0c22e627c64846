// The rows of a job's matrix in a GitHub workflow.
import { type Field, fieldAt } from '../core/text/fields/field';
import { UNKNOWN } from './variables';

/** Gives the value of a name such as `app` or `app.folder`. */
export type MatrixRow = (name: string) => string | undefined;

function valueIn(field: Field | undefined, key: string | undefined): string | undefined {
  const found = key === undefined ? field : fieldAt(field, key);
  return found && (found.text ?? UNKNOWN);
}

function rowOf(fieldFor: (axis: string) => Field | undefined): MatrixRow {
  return (name) => {
    const [axis, key, deeper] = name.split('.', 3);
    return deeper === undefined ? valueIn(fieldFor(axis), key) : undefined;
  };
}

/** Only the axes that these names use are varied, as any other would give the same step again. */
export function* matrixRows(matrix: Field | undefined, names: Iterable<string>): Generator<MatrixRow> {
  const axes = new Map<string, { values: readonly Field[]; stride: number }>();
  let rows = 1;
  for (const axis of new Set(Array.from(names, (name) => name.split('.', 1)[0]).reverse())) {
    const values = axis === 'include' || axis === 'exclude' ? undefined : fieldAt(matrix, axis)?.items;
    if (!values?.length) continue;
    axes.set(axis, { values, stride: rows });
    rows *= values.length;
  }
  for (let row = 0; row < rows; row++)
    yield rowOf((axis) => {
      const { values = [], stride = 1 } = axes.get(axis) ?? {};
      return values[Math.floor(row / stride) % values.length];
    });
  for (const included of fieldAt(matrix, 'include')?.items ?? []) yield rowOf((axis) => fieldAt(included, axis));
}
