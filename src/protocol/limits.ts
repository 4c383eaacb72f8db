export const LIMITS = {
  bodyBytes: 1024 * 1024,
  eventsPerRequest: 10_000,
  voidedAtOnce: 20_000,
  /** Of a workbook that a hub reads, and of one that the command or the import page reads. */
  unzippedBytes: 16 * 1024 * 1024,
  unzippedFileBytes: 256 * 1024 * 1024,
  imports: 5_000,
  nesting: 32,
  socketMessageBytes: 64 * 1024,
  unheardBytes: 4 * 1024 * 1024,
  people: 100_000,
  rooms: 1_000,
  /** How often a bridge vouches for its links. */
  linkHeartbeatMinutes: 5,
  sources: 5_000,
  sockets: 20_000,
  requestsPerKeyPerSecond: 200,
  /** A socket's room list has to fit in its 16 KiB hibernation attachment. */
  listedRooms: 100,
  historyBuckets: 10_000,
  zones: 100,
  showsPerRequest: 5_000,
  /** How far ahead a calendar's endless rule is expanded. */
  endlessDays: 90,
  reportDays: 1_100,
  reportRoomDays: 25_000,
  movies: 1_000,
  keys: 1_000,
  targets: 20,
  queuedPerTarget: 1_000,
} as const;
