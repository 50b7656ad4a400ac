// Turns the stock `deno` binary into an app's executable.
//
// Finder starts an executable without arguments, and a launcher that calls exec loses the menu bar item on macOS 26.
// So `deno` is the executable and loads this library, whose constructor runs before main. Rust reads its arguments
// through _NSGetArgc and _NSGetArgv, so changing what those point at is enough.
//
// It is built without Apple's SDK, hence the declarations in place of headers.

typedef __SIZE_TYPE__ size_t;
extern int *_NSGetArgc(void);
extern char ***_NSGetArgv(void);
extern int _NSGetExecutablePath(char *buffer, unsigned int *size);
#ifdef __APPLE__
// The variant that Apple's headers select. It allocates when `resolved` is null.
extern char *realpath(const char *path, char *resolved) __asm("_realpath$DARWIN_EXTSN");
#else
extern char *realpath(const char *path, char *resolved);
#endif
extern char *strrchr(const char *text, int character);
extern char *strcpy(char *to, const char *from);
extern void *calloc(size_t count, size_t size);
extern int setenv(const char *name, const char *value, int overwrite);
extern int unsetenv(const char *name);
extern char *getcwd(char *buffer, size_t size);
extern int chdir(const char *path);
extern long write(int descriptor, const void *bytes, size_t length);
extern void _exit(int status) __attribute__((noreturn));

#define PATH_CAPACITY 4096
#define COUNT(array) (sizeof(array) / sizeof *(array))

// The build script defines both lists from the constants that the Linux launcher uses.
static char *const deno_arguments[] = {DENO_ARGUMENTS};
static char *const deno_switches[] = {DENO_SWITCHES};
// IGNORED_VARIABLES of compiler/app/stock_launch.ts. A test compares the two.
static const char *const ignored_variables[] = {
    "COMPLETE",
    "DENO_AUDIT_PERMISSIONS",
    "DENO_AUTO_SERVE",
    "DENO_COMPAT",
    "DENO_CONDITIONS",
    "DENO_CONNECTED",
    "DENO_COVERAGE_DIR",
    "DENO_PATCH_REACT_CVE",
    "DENO_PERMISSION_BROKER_PATH",
    "DENO_UNSTABLE_BARE_NODE_BUILTINS",
    "DENO_UNSTABLE_CONTROL_SOCK",
    "DENO_UNSTABLE_LAZY_DYNAMIC_IMPORTS",
    "DENO_UNSTABLE_LOCKFILE_V5",
    "DENO_UNSTABLE_NPM_LAZY_CACHING",
    "DENO_UNSTABLE_OTEL_DETERMINISTIC",
    "DENO_UNSTABLE_RAW_IMPORTS",
    "DENO_UNSTABLE_SLOPPY_IMPORTS",
    "DENO_UNSTABLE_SUBDOMAIN_WILDCARDS",
    "DENO_V8_FLAGS",
    "NODE_OPTIONS",
    "OTEL_DENO",
    "OTEL_DENO_CONSOLE",
    "OTEL_DENO_METRICS",
    "OTEL_DENO_TRACING",
};
static const char script_from_executable[] = "/../Resources/runtime.js";

// Going on would open Deno's prompt.
static void fail(void) {
  static const char message[] = "This app is damaged: Contents/Resources/runtime.js is missing. Install it again.\n";
  write(2, message, sizeof message - 1);
  _exit(1);
}

static char *find_script(void) {
  static char started_as[PATH_CAPACITY], path[PATH_CAPACITY + sizeof script_from_executable];
  unsigned int capacity = sizeof started_as;
  if (_NSGetExecutablePath(started_as, &capacity) != 0 || !realpath(started_as, path)) fail();
  strcpy(strrchr(path, '/'), script_from_executable);
  char *script = realpath(path, 0);
  if (!script) fail();
  return script;
}

__attribute__((constructor)) static void boot(void) {
  int *argc = _NSGetArgc();
  char ***argv = _NSGetArgv();
  char **arguments = calloc((size_t)*argc + COUNT(deno_arguments) + 3, sizeof *arguments);
  if (!arguments) fail();

  int count = 0;
  arguments[count++] = *argc > 0 ? (*argv)[0] : "app";
  for (size_t i = 0; i < COUNT(deno_arguments); i++) arguments[count++] = deno_arguments[i];
  arguments[count++] = find_script();
  for (int i = 1; i < *argc; i++) arguments[count++] = (*argv)[i];
  *argv = arguments;
  *argc = count;

  for (size_t i = 0; i < COUNT(deno_switches); i++) setenv(deno_switches[i], "1", 1);
  for (size_t i = 0; i < COUNT(ignored_variables); i++) unsetenv(ignored_variables[i]);

  // `deno` refuses to start in a folder that is gone, or that it may not read.
  static char folder[PATH_CAPACITY];
  if (!getcwd(folder, sizeof folder)) chdir("/");
}
