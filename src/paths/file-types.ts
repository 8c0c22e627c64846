// What a file's name says of its content.

const JAVASCRIPT = /\.[cm]?js$|\.d\.[cm]?ts$/;
const OTHER_PROGRAM_SOURCE =
  /\.(?:[cm]?ts|[jt]sx|vue|svelte|astro|coffee|py|rb|go|rs|java|kts?|scala|groovy|clj|cs|fs|vb|swift|mm?|php|dart|exs?|erl|hs|lua|p[lm]|zig|c|cc|cpp|cxx|h|hpp)$/;
const BUILD_SCRIPT =
  /\.(?:sh|bash|ps1|bat|cmd|cmake|mk|gradle|props|targets|tf)$|^(?:Dockerfile|Makefile|CMakeLists\.txt)$/;
const STYLES_AND_MAPS = /\.(?:s[ac]ss|css|less|map|tsbuildinfo)$/;
const MEDIA =
  /\.(?:png|jpe?g|gif|webp|avif|heic|bmp|tiff?|ico|icns|svg|psd|mp[34]|m4[av]|mov|avi|mkv|webm|wav|ogg|flac|woff2?|[ot]tf|eot|pdf)$/i;
const PACKED = /\.(?:[gx]z|tgz|bz2|zst|br|zip|7z|rar|parquet|np[yz]|safetensors|onnx|gguf)$/i;
const COMPILED = /\.(?:class|[jw]ar|apk|aab|dll|exe|pdb|nupkg|o|a|so|dylib|rlib|py[co]|whl|wasm|node|mo)$/;

export function isProgramSource(name: string): boolean {
  return JAVASCRIPT.test(name) || OTHER_PROGRAM_SOURCE.test(name);
}

/** A program's source, or a script that builds or deploys it. */
export function isCodeFile(name: string): boolean {
  return isProgramSource(name) || BUILD_SCRIPT.test(name);
}

/** Code that someone wrote. Builds write JavaScript and its declarations, so such files do not count. */
export function isHandWrittenCode(name: string): boolean {
  return isCodeFile(name) && !JAVASCRIPT.test(name);
}

export function isCompiled(name: string): boolean {
  return COMPILED.test(name);
}

/** Pictures, sound, fonts, style sheets, packed data, and what a compiler writes. No password can be read from one. */
export function isAsset(name: string): boolean {
  return [MEDIA, STYLES_AND_MAPS, PACKED, COMPILED].some((kind) => kind.test(name));
}

/** The files in which a build may name what it writes. */
export const BUILD_SETTINGS =
  /^(?:tsconfig.*\.json|.*\.config\.[cm]?[jt]s|codegen\.\w+|gulpfile\.\w+|setup\.py|pyproject\.toml)$/i;
