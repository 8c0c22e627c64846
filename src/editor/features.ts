// The shared objects that every editor feature is given.
import type { IgnoreDocuments } from './documents';
import type { EngineClient } from './engine-client';
import type { LiveCounts } from './live-counts';
import type { Uris } from './uris';

export interface Features {
  readonly uris: Uris;
  readonly engine: EngineClient;
  readonly documents: IgnoreDocuments;
  readonly counts: LiveCounts;
}
