packages:
  - apps/*
  - packages/*/*
  - tooling/*

# These ship their binaries as ordinary packages, so their install scripts are not needed.
ignoredBuiltDependencies:
  - esbuild
  - koffi
  - msgpackr-extract
