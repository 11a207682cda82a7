// Naming the parts in use lets a bundler drop the rest of the library from the chunk that is loaded on demand.
export {
  CustomSource,
  EncodedPacketSink,
  Input,
  Logging,
  LogLevel,
  MATROSKA,
  MP4,
  MPEG_TS,
  QTFF,
  WEBM,
} from 'mediabunny';
