// What the tools of each ecosystem leave on disk. Node's many tools have a file of their own.
import {
  CACHE,
  type ContentTest,
  DEPENDENCIES,
  type Ecosystem,
  type Fact,
  facts,
  LOCAL,
  OUTPUT,
  PROVIDERS,
  REPORT,
} from './ecosystem';
import { NODE } from './node';

const EXPECTED = { isExpected: true } as const;
const signs = (names: RegExp): ContentTest => ({ signs: names });
const whole = (names: RegExp): ContentTest => ({ signs: names, vouchesForAll: true });
const element = (names: string): RegExp => new RegExp(`<(?:${names})>\\s*([^<]+?)\\s*</`, 'g');

const MAVEN_TARGET = signs(/^(?:(?:test-)?classes|generated-.*|maven-.*|surefire.*|failsafe.*|site|quarkus.*)$/);
const GRADLE_BUILD = signs(
  /^(?:classes|libs|tmp|generated.*|intermediates|outputs|kotlin|reports|resources|test-results|js)$/,
);
const DOTNET_OUTPUT = signs(
  /^(?:Debug|Release|x64|x86|ARM64|bin|obj|publish|project\.assets\.json|project\.nuget\.cache|.*\.nuget\..*)$/i,
);
const NATIVE_BUILD = signs(/^(?:CMakeFiles|build\.ninja|compile_commands\.json|.*\.d)$/);
const WITHOUT_RUBY: ContentTest = { isSource: (name) => name.endsWith('.rb') };
/** Programs and objects are the only signs. */
const BINARIES = signs(/^$/);

/** `go build` names a program after its module, less the version. */
function goProgram(manifest: string, names: readonly string[]): string | undefined {
  const module = /^module\s+"?([^\s"]+)/m.exec(manifest)?.[1].replace(/\/v\d+$/, '');
  return names.includes('main.go') ? module?.split('/').at(-1) : undefined;
}

// prettier-ignore
export const ECOSYSTEMS: readonly Ecosystem[] = [
  {
    name: 'Unity',
    manifest: /^ProjectSettings$/,
    alongWith: /^Assets$/,
    isSelfContained: true,
    facts: [
      ...facts(CACHE, '/Library/ /Temp/ /Logs/ /obj/', EXPECTED),
      ...facts(LOCAL, '/UserSettings/', EXPECTED),
      ...facts('project files that Unity writes', '/*.csproj /*.sln', EXPECTED),
      ...facts(OUTPUT, '/Build/ /Builds/', { contentTest: whole(/_Data$|\.app$|^(?:TemplateData|MonoBleedingEdge)$/) }),
      ...facts(CACHE, '/MemoryCaptures/ /.utmp/'),
    ],
  },
  NODE,
  {
    name: 'Python',
    manifest: /^(?:pyproject\.toml|setup\.py|setup\.cfg|requirements.*\.txt|Pipfile|manage\.py|tox\.ini|environment\.ya?ml)$/,
    facts: [
      ...facts(CACHE, '__pycache__/', { ...EXPECTED, ending: '.pyc' }),
      ...facts(DEPENDENCIES, '.venv/', EXPECTED),
      ...facts(DEPENDENCIES, '/venv/', { contentTest: whole(/^(?:bin|lib|Lib|lib64|Scripts)$/) }),
      ...facts(DEPENDENCIES, '__pypackages__/ .eggs/ .nox/ .pixi/'),
      ...facts(DEPENDENCIES, '.tox/', { isExpected: /^\[(?:tool\.)?tox\b/m }),
      ...facts(OUTPUT, '*.egg-info/', { isExpected: /setuptools|\bsetup\(/ }),
      ...facts(OUTPUT, '/build/', { isExpected: /setuptools|\bsetup\(/, contentTest: signs(/^(?:lib|lib\..*|bdist\..*|temp\..*|scripts-.*)$/) }),
      ...facts(OUTPUT, '/dist/', { isExpected: /^\[build-system]|\bsetup\(/m, contentTest: signs(/\.(?:whl|tar\.gz|egg)$/) }),
      ...facts(OUTPUT, '/docs/_build/ /doc/_build/'),
      ...facts(OUTPUT, '/site/', { beside: /^mkdocs\.ya?ml$/, isExpected: true, contentTest: whole(/^sitemap\.xml$/) }),
      ...facts(CACHE, '*.pyc', { mayBeData: true }),
      ...facts(CACHE, '.pytest_cache/ .mypy_cache/ .ruff_cache/ .hypothesis/ .ipynb_checkpoints/'),
      ...facts(REPORT, '.coverage htmlcov/ /coverage.xml'),
      ...facts('a database for development', '/db.sqlite3', { beside: /^manage\.py$/ }),
    ],
    settings: [{ file: /^mkdocs\.ya?ml$/, names: /^site_dir:\s*['"]?([^'"\s]+)/gm, replaces: '/site/', empties: true }],
  },
  {
    name: 'Rust',
    manifest: /^Cargo\.toml$/,
    facts: facts(OUTPUT, '/target/', { ...EXPECTED, isAtTop: true, contentTest: signs(/^(?:debug|release|doc|package|tmp|\.rustc_info\.json|\w+-\w+-[\w-]+)$/) }),
    settings: ['.cargo/config.toml', '.cargo/config'].map((file) => ({
      file, names: /^\s*(?:build\.)?target-dir\s*=\s*['"]([^'"]+)/gm, replaces: '/target/' })),
  },
  {
    name: 'Go',
    manifest: /^go\.mod$/,
    leavesPrograms: true,
    programName: goProgram,
    facts: [
      ...facts(OUTPUT, '/bin/', { contentTest: BINARIES }),
      ...facts(OUTPUT, '/dist/', { beside: /^\.?goreleaser\.ya?ml$/, isExpected: true, contentTest: whole(/^(?:artifacts|metadata)\.json$/) }),
      ...facts(OUTPUT, '/*.exe'),
      ...facts(REPORT, '/coverage.out /cover.out /coverage.html'),
    ],
    settings: [{ file: /^Makefile$/, names: /\bbuild\b.* -o +"?([\w./-]+)\//g, contentTest: BINARIES }],
  },
  {
    name: 'Maven',
    manifest: /^pom\.xml$/,
    facts: [
      ...facts(OUTPUT, '/target/', { ...EXPECTED, contentTest: MAVEN_TARGET }),
      ...facts(OUTPUT, '*.class', { mayBeData: true }),
      ...facts(LOCAL, '/.classpath /.project /.settings/'),
    ],
    settings: [{ file: /^pom\.xml$/, names: /<build>(?:\s*<(?:\w+)>[^<]*<\/\w+>)*?\s*<directory>\s*([^<]+?)\s*</g, replaces: '/target/' }],
  },
  {
    name: 'Gradle',
    manifest: /^(?:build|settings)\.gradle(?:\.kts)?$/,
    facts: [
      ...facts(CACHE, '.gradle/', EXPECTED),
      ...facts(CACHE, '.kotlin/', { isExpected: /kotlin[(.]/ }),
      ...facts(CACHE, '.cxx/ .externalNativeBuild/'),
      ...facts(OUTPUT, '/build/', { ...EXPECTED, contentTest: GRADLE_BUILD }),
      ...facts(OUTPUT, '/out/', { contentTest: signs(/^(?:production|test|artifacts)$/) }),
      ...facts(OUTPUT, '/bin/', { contentTest: BINARIES }),
      ...facts(LOCAL, '/local.properties', { isExpected: /android/, isAtTop: true }),
      ...facts(LOCAL, '/.classpath /.project /.settings/'),
    ],
    settings: [{ file: /^build\.gradle(?:\.kts)?$/, replaces: '/build/',
      names: /\bbuildDir(?:ectory)?(?:\s*=|\.set\()\s*(?:[\w.]+\()?['"]([^'"]+)['"]/g }],
  },
  {
    name: '.NET',
    manifest: /\.(?:cs|fs|vb)proj$|^Directory\.Build\.props$|\.slnx?$/,
    facts: [
      ...facts(OUTPUT, '/bin/ /obj/', { ...EXPECTED, beside: /\.(?:cs|fs|vb)proj$/, contentTest: DOTNET_OUTPUT }),
      ...facts(OUTPUT, '/artifacts/', { isExpected: /<UseArtifactsOutput>true/i, contentTest: DOTNET_OUTPUT }),
      ...facts(DEPENDENCIES, '/packages/', { beside: /\.sln$/, contentTest: signs(/^[\w.]+\.\d+\.\d+\.\d+[\w.-]*$/) }),
      ...facts(REPORT, 'TestResults/ BenchmarkDotNet.Artifacts/', { mayBeData: true }),
      ...facts(LOCAL, '*.*proj.user *.DotSettings.user *.pubxml.user'),
    ],
    settings: [
      { file: /proj$|^Directory\.Build\.props$/, names: element('BaseOutputPath|OutputPath|ArtifactsPath'), contentTest: DOTNET_OUTPUT },
      { file: /proj$|^Directory\.Build\.props$/, names: element('BaseIntermediateOutputPath'), contentTest: DOTNET_OUTPUT },
    ],
  },
  {
    name: 'Ruby',
    manifest: /^Gemfile$|\.gemspec$/,
    facts: [
      ...facts(LOCAL, '/.bundle/', { ...EXPECTED, isAtTop: true }),
      ...facts(DEPENDENCIES, '/vendor/bundle/'),
      ...facts('logs and passing files', '/log/ /tmp/', { isExpected: /^\s*gem ['"]rail(?:s|ties)['"]/m, beside: /^config\.ru$/, contentTest: WITHOUT_RUBY }),
      ...facts(CACHE, '/tmp/cache/ /.yardoc/ .jekyll-cache/ .sass-cache/'),
      ...facts('uploads and databases for development', '/storage/', { beside: /^config\.ru$/, contentTest: WITHOUT_RUBY }),
      ...facts('a database for development', '/db/*.sqlite3*', { beside: /^config\.ru$/ }),
      ...facts(OUTPUT, '/public/assets/', { contentTest: whole(/^\.(?:sprockets-)?manifest.*\.json$/) }),
      ...facts(OUTPUT, '/pkg/', { beside: /\.gemspec$/, isExpected: true, contentTest: signs(/\.gem$/) }),
      ...facts(OUTPUT, '/*.gem'),
      ...facts(OUTPUT, '/_site/', { isExpected: /^\s*gem ['"](?:jekyll|github-pages)['"]/m }),
      ...facts(REPORT, '/coverage/', { isExpected: /['"]simplecov['"]/, contentTest: whole(/^(?:\.resultset\.json|\.last_run\.json|index\.html)$/) }),
    ],
    settings: [{ file: '.bundle/config', names: /^BUNDLE_PATH:\s*['"]?([^'"\s]+)/gm, holds: DEPENDENCIES, contentTest: whole(/^j?ruby$/) }],
  },
  {
    name: 'PHP',
    manifest: /^composer\.json$/,
    facts: [
      ...facts(DEPENDENCIES, '/vendor/', { ...EXPECTED, isAtTop: true, contentTest: whole(/^(?:autoload\.php|composer)$/) }),
      ...facts(CACHE, '/var/cache/ /var/log/', { isExpected: /"symfony\/framework-bundle"/ }),
      ...facts(CACHE, '/bootstrap/cache/ /storage/framework/views/ /storage/framework/sessions/ /storage/logs/', { beside: /^artisan$/ }),
      ...facts(OUTPUT, '/public/build/', { isExpected: /"laravel\/framework"/, contentTest: whole(/^(?:manifest|entrypoints)\.json$/) }),
      ...facts(CACHE, '.phpunit.result.cache .phpunit.cache/ .php-cs-fixer.cache'),
    ],
    settings: [{ file: /^composer\.json$/, key: /^config\.vendor-dir$/, replaces: '/vendor/', holds: DEPENDENCIES }],
  },
  {
    name: 'C and C++',
    manifest: /^(?:CMakeLists\.txt|meson\.build|configure\.ac|conanfile\.(?:txt|py)|.*\.vcxproj)$/,
    leavesPrograms: true,
    facts: [
      ...facts(OUTPUT, '/build/', { ...EXPECTED, isAtTop: true, beside: /^(?:CMakeLists\.txt|meson\.build)$/, contentTest: NATIVE_BUILD }),
      ...facts(OUTPUT, '/build/ /out/ /bin/ /obj/ /Debug/ /Release/ /x64/', { contentTest: BINARIES }),
      ...facts(OUTPUT, '*.o *.lo *.gch', { mayBeData: true }),
      ...facts(OUTPUT, 'CMakeFiles/ CMakeCache.txt cmake_install.cmake cmake-build-*/ .libs/ /*.exe'),
      ...facts(OUTPUT, '*.o .deps/ autom4te.cache/ /config.status /config.log', { ...EXPECTED, beside: /^configure\.ac$/, mayBeData: true }),
      ...facts(DEPENDENCIES, 'vcpkg_installed/'),
      ...facts(LOCAL, '/CMakeUserPresets.json /compile_commands.json'),
    ],
    settings: [{ file: /^CMake(?:User)?Presets\.json$/, key: /\bbinaryDir$/, replaces: '/build/', contentTest: NATIVE_BUILD }],
  },
  {
    name: 'C and C++',
    manifest: /^(?:GNUm|M|m)akefile$/,
    alongWith: /\.(?:c|cc|cpp|cxx)$|^include$/,
    leavesPrograms: true,
    facts: [
      ...facts(OUTPUT, '*.o', { ...EXPECTED, mayBeData: true }),
      ...facts(OUTPUT, '/build/ /out/ /bin/ /obj/', { contentTest: BINARIES }),
      ...facts(OUTPUT, '/*.exe'),
    ],
    settings: [{ file: /akefile$/, names: /^(?:BUILD|OBJ|BIN|OUT|OUTPUT)_?DIR\s*[:?]?=\s*(\S+)\s*$/gm, contentTest: NATIVE_BUILD }],
  },
  {
    name: 'Swift',
    manifest: /^(?:Package\.swift|Podfile|Cartfile)$|\.xc(?:odeproj|workspace)$/,
    facts: [
      ...facts(OUTPUT, '/.build/', { ...EXPECTED, beside: /^Package\.swift$/ }),
      ...facts(OUTPUT, 'DerivedData/'),
      ...facts(OUTPUT, '/build/', { contentTest: whole(/\.build$|^(?:XCBuildData|(?:Debug|Release)(?:-\w+)?)$/) }),
      ...facts(DEPENDENCIES, '/Pods/', { ...EXPECTED, beside: /^Podfile$/ }),
      ...facts(DEPENDENCIES, '/Carthage/Build/ /Carthage/Checkouts/', { ...EXPECTED, beside: /^Cartfile$/ }),
      ...facts(LOCAL, 'xcuserdata/', EXPECTED),
    ],
  },
  {
    name: 'Dart',
    manifest: /^pubspec\.yaml$/,
    buildsThoseBelow: true,
    facts: [
      ...facts(CACHE, '.dart_tool/', EXPECTED),
      ...facts(OUTPUT, '/build/', { isExpected: /sdk:\s*flutter/, contentTest: whole(/^(?:app|web|ios|macos|linux|windows|flutter_assets|native_assets|\.last_build_id)$|\.dill/) }),
      ...facts(CACHE, '/.flutter-plugins-dependencies', { isExpected: /sdk:\s*flutter/ }),
      ...facts(CACHE, '/.flutter-plugins /.packages .pub-cache/'),
      ...facts(REPORT, '/coverage/', { contentTest: signs(/^lcov\.info$/) }),
    ],
  },
  {
    name: 'Terraform',
    manifest: /\.tf$|^terragrunt\.hcl$/,
    facts: [
      ...facts(PROVIDERS, '.terraform/', EXPECTED),
      ...facts('state, with secrets in plain text', '*.tfstate *.tfstate.*', EXPECTED),
      ...facts('plans, with secrets in plain text', '*.tfplan /tfplan'),
      ...facts('values that are often secret', '/terraform.tfvars /*secret*.tfvars'),
      ...facts(CACHE, '.terragrunt-cache/'),
    ],
  },
];

/** These belong to no project. A shared `.vscode` is too common to count as litter. */
export const LITTER: readonly Fact[] = [
  ...facts('left by macOS', '.DS_Store ._* __MACOSX/ .AppleDouble/'),
  ...facts('left by Windows', 'Thumbs.db ehthumbs.db desktop.ini Desktop.ini'),
  ...facts("an editor's own settings", '.idea/ *.iml .vs/ *.suo *.sublime-workspace'),
  ...facts("an editor's backups", '*.swp *.swo *~ \\#*# .#* /.history/'),
  ...facts('left by a merge or a patch', '*.orig *.rej', { mayBeData: true }),
  ...facts('logs', '*.log nohup.out', { mayBeData: true }),
];
