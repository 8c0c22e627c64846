import type { IgnoreDocuments } from './documents';
import type { EngineClient } from './engine-client';
import type { LiveCounts } from './live-counts';

/** What every editor feature builds on. */
export interface Features {
  readonly engine: EngineClient;
  readonly documents: IgnoreDocuments;
  readonly counts: LiveCounts;
}
