import type { Texts } from '../../workspace/sources/place';

/** New texts, with the lines that they add and give up, which the gate wants to know. */
export interface Edit {
  readonly texts: Texts;
  readonly ignores: readonly string[];
  readonly frees: readonly string[];
  readonly givesUp: readonly string[];
}

export const NO_EDIT: Edit = { texts: {}, ignores: [], frees: [], givesUp: [] };
