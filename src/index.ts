// The library. docs/library.md describes it.
export { type AnalysisOptions, analyse, decode } from './analysis/analyse.js';
export { Decoder, type DecoderOptions } from './analysis/decoder.js';
export type { AnalysisSink } from './analysis/decoding-sink.js';
export { allProfiles, loadProfile, type ProfileOptions } from './analysis/profiles.js';
export { RULES } from './analysis/rules.js';
export type { Check, CheckContext, Hooks } from './checks/check.js';
export { CHECKS } from './checks/index.js';
export { UserError } from './common/errors.js';
export type * from './common/traffic.js';
export * from './decoder/index.js';
export { BUILT_IN_PROFILES } from './dissectors/profiles.js';
export type { Profile } from './dissectors/spec/profile.js';
export type { Identity, Status } from './dissectors/spec/reply.js';
export type { Model, Settings } from './dissectors/spec/settings.js';
export { Layout, layOut, linesOf, plainText, pngOf } from './paper/index.js';
export type { Mark, Run, Sheet, TextLine } from './paper/index.js';
export * from './sources/index.js';
export type * from './types.js';
