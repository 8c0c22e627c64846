import type { IgnoreDocuments } from './documents';
import type { EngineClient } from './engine-client';
import type { LiveCounts } from './live-counts';
import type { Uris } from './uris';

/** What every editor feature builds on. */
export interface Features {
  readonly uris: Uris;
  readonly engine: EngineClient;
  readonly documents: IgnoreDocuments;
  readonly counts: LiveCounts;
}
