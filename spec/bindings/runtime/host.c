/* Usage: spec_host THREADS ROUNDS CODE
 * On each thread, in each round, opens a Lua state without `io` and `os`, runs the code, and closes
 * the state. The code finds the module in `luapert`, and these functions in its globals. */
#include <lauxlib.h>
#include <lualib.h>
#include <luapert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MOST_THREADS = 8 };

#ifdef __APPLE__
enum { RUSAGE_UNIT = 1 };
#else
enum { RUSAGE_UNIT = 1024 };
#endif

typedef struct task {
  long rounds;
  const char *code;
} task;

static void put_factor(luaL_Buffer *text, const luapert_factor *factor) {
  static const char *const kinds[] = {"tensor",       "function",   "power",
                                      "perturbation", "derivative", "lie"};
  char word[256];
  (void)snprintf(word, sizeof word, "(%s %s", kinds[factor->kind],
                 factor->name ? factor->name : "_");
  luaL_addstring(text, word);
  for (size_t i = 0; i < factor->number_count; i++) {
    (void)snprintf(word, sizeof word, " #%d", (int)factor->numbers[i]);
    luaL_addstring(text, word);
  }
  for (size_t i = 0; i < factor->index_count; i++) {
    luapert_index index = factor->indices[i];
    (void)snprintf(word, sizeof word, " %s%s%s%u", index.manifold, index.up ? "^" : "_",
                   index.name ? index.name : "", index.dummy);
    luaL_addstring(text, word);
  }
  for (size_t i = 0; i < factor->argument_count; i++) {
    luaL_addchar(text, ' ');
    luaL_addstring(text, factor->arguments[i]);
  }
  if (factor->operand)
    put_factor(text, factor->operand);
  luaL_addchar(text, ')');
}

static bool put_term(const luapert_term *term, void *text) {
  luaL_addstring(text, term->coefficient);
  for (size_t i = 0; i < term->factor_count; i++)
    put_factor(text, &term->factors[i]);
  return true;
}

/* What a host sees of an expression, or the error. */
static int structure(lua_State *L) {
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  const char *error = luapert_read_terms(L, 1, put_term, &text);
  luaL_addstring(&text, error ? error : "");
  luaL_pushresult(&text);
  return 1;
}

/* cancel(session) makes a request, and cancel(session, false) withdraws it. */
static int cancel(lua_State *L) {
  luapert_session *session = luapert_to_session(L, 1);
  luaL_argexpected(L, session, 1, "session");
  if (lua_isnone(L, 2))
    luapert_cancel(session);
  else
    luapert_withdraw_cancel(session);
  return 0;
}

/* The size of the process in pages, mappings included. Without /proc, its peak in memory. */
static int pages(lua_State *L) {
  char line[64] = "";
  FILE *file = fopen("/proc/self/statm", "r");
  if (file) {
    lua_pushinteger(L, fgets(line, sizeof line, file) ? strtol(line, NULL, 10) : 0);
    (void)fclose(file);
    return 1;
  }
  struct rusage usage = {0};
  getrusage(RUSAGE_SELF, &usage);
  lua_pushinteger(L, usage.ru_maxrss * RUSAGE_UNIT / sysconf(_SC_PAGESIZE));
  return 1;
}

/* Lua's own allocator, until `left` blocks have grown. */
typedef struct ration {
  lua_Alloc allocate;
  void *data;
  lua_Integer left;
} ration;

static void *allocate_ration(void *data, void *block, size_t old_size, size_t size) {
  ration *self = data;
  bool grows = size > (block ? old_size : 0);
  if (grows && !self->left)
    return NULL;
  self->left -= grows;
  return self->allocate(self->data, block, old_size, size);
}

/* pcall_with_allocations(n, f) is pcall(f), with Lua out of memory after n allocations. */
static int pcall_with_allocations(lua_State *L) {
  ration self = {.left = luaL_checkinteger(L, 1)};
  self.allocate = lua_getallocf(L, &self.data);
  lua_setallocf(L, allocate_ration, &self);
  int status = lua_pcall(L, 0, 1, 0);
  lua_setallocf(L, self.allocate, self.data);
  lua_pushboolean(L, status == LUA_OK);
  lua_insert(L, -2);
  return 2;
}

static void *run_rounds(void *data) {
  const task *work = data;
  for (long round = 0; round < work->rounds; round++) {
    lua_State *L = luaL_newstate();
    luaL_openlibs(L);
    luaL_requiref(L, "luapert", luaopen_luapert, 1);
    lua_register(L, "structure", structure);
    lua_register(L, "cancel", cancel);
    lua_register(L, "pages", pages);
    lua_register(L, "pcall_with_allocations", pcall_with_allocations);
    if (luaL_dostring(L, "io, os, package.loaded.io, package.loaded.os = nil") ||
        luaL_dostring(L, work->code)) {
      (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
      exit(EXIT_FAILURE);
    }
    lua_close(L);
  }
  return NULL;
}

int main(int count, char **arguments) {
  long thread_count = count == 4 ? strtol(arguments[1], NULL, 10) : 0;
  if (thread_count < 1 || thread_count > MOST_THREADS)
    return EXIT_FAILURE;
  task work = {strtol(arguments[2], NULL, 10), arguments[3]};
  pthread_t threads[MOST_THREADS];
  for (long i = 0; i < thread_count; i++)
    if (pthread_create(&threads[i], NULL, run_rounds, &work) != 0)
      return EXIT_FAILURE;
  for (long i = 0; i < thread_count; i++)
    pthread_join(threads[i], NULL);
  return EXIT_SUCCESS;
}
