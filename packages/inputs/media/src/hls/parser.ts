// The package is CommonJS, and only a static import gets its names alike in Node and in every bundler.
export { getOptions, parse, setOptions } from 'hls-parser';
