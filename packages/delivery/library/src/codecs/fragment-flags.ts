// The flags of fragmented MP4 (ISO/IEC 14496-12, section 8.8), for both reading and writing it.

/** In a track fragment header (`tfhd`): which defaults it gives, and where its offsets count from. */
export const TFHD = {
  base: 0x1,
  entry: 0x2,
  duration: 0x8,
  size: 0x10,
  flags: 0x20,
  baseIsFragment: 0x20000,
};

/** In a track run (`trun`): which fields the run and each of its samples have. */
export const TRUN = {
  offset: 0x1,
  firstFlags: 0x4,
  duration: 0x100,
  size: 0x200,
  flags: 0x400,
  composition: 0x800,
};
