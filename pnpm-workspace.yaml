packages:
  - packages/*
  - apps/*
  - tooling/*
  - examples

# esbuild's binary arrives as an ordinary dependency; its install script only checks it.
ignoredBuiltDependencies:
  - esbuild
