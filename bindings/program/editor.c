/* An editor is a userdata that owns libedit's objects. While it reads, Ctrl-C is an ordinary key
 * and no signal, so none can fall between the prompt and the wait for input. */
#include "editor.h"

#include <errno.h>
#include <langinfo.h>
#include <lauxlib.h>
#include <locale.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libedit.h"

enum { HISTORY_ENTRIES = 2000 };
enum { HISTORY_PATH = 1, COMPLETER, USER_VALUES = COMPLETER };

static const char EDITOR[] = "luapert.editor";

/* Global, as the terminal is, and since a callback needs it to find its editor. */
static cli_libedit libedit;

typedef struct editor {
  EditLine *line;
  History *history;
  FILE *screen;
  /* Of the read in progress, whose first argument is the editor. */
  lua_State *L;
  const char *prompt;
  bool is_abandoned;
} editor;

static editor *editor_of(EditLine *line) {
  void *self = NULL;
  libedit.el_get(line, EL_CLIENTDATA, &self);
  return self;
}

static const char *prompt(EditLine *line) {
  return editor_of(line)->prompt;
}

static unsigned char abandon(EditLine *line, wint_t key) {
  (void)key;
  editor_of(line)->is_abandoned = true;
  return CC_EOF;
}

/* Protected, since a Lua error must not jump over libedit. */
static int ask_completer(lua_State *L) {
  const editor *self = lua_touserdata(L, 1);
  const LineInfo *typed = libedit.el_line(self->line);
  lua_getiuservalue(L, 1, COMPLETER);
  lua_pushlstring(L, typed->buffer, (size_t)(typed->cursor - typed->buffer));
  lua_call(L, 1, 2);
  return 2;
}

static unsigned char complete(EditLine *line, wint_t key) {
  (void)key;
  const editor *self = editor_of(line);
  lua_State *L = self->L;
  int top = lua_gettop(L);
  unsigned char outcome = CC_REFRESH_BEEP;
  lua_pushcfunction(L, ask_completer);
  lua_pushvalue(L, 1);
  if (lua_pcall(L, 1, 2, 0) == LUA_OK) {
    if (lua_isstring(L, -2) && libedit.el_insertstr(line, lua_tostring(L, -2)) == 0)
      outcome = CC_REFRESH;
    if (lua_isstring(L, -1)) {
      (void)fprintf(self->screen, "\n%s\n", lua_tostring(L, -1));
      outcome = CC_REDISPLAY;
    }
  }
  lua_settop(L, top);
  return outcome;
}

static int read_line(lua_State *L) {
  editor *self = luaL_checkudata(L, 1, EDITOR);
  self->prompt = luaL_checkstring(L, 2);
  self->L = L;
  self->is_abandoned = false;
  libedit.el_resize(self->line); /* the window may have changed while a command ran */
  int count = 0;
  const char *text = libedit.el_gets(self->line, &count);
  if (self->is_abandoned || (count < 0 && errno == EINTR)) {
    (void)fputs("^C\n", self->screen);
    lua_pushboolean(L, false);
  } else if (text && count > 0) {
    size_t length = strlen(text);
    lua_pushlstring(L, text, length - (length > 0 && text[length - 1] == '\n'));
  } else {
    (void)fputs("\n", self->screen);
    lua_pushnil(L);
  }
  return 1;
}

static History *new_history(void) {
  History *entries = libedit.history_init();
  HistEvent event;
  if (entries) {
    libedit.history(entries, &event, H_SETSIZE, HISTORY_ENTRIES);
    libedit.history(entries, &event, H_SETUNIQUE, 1);
  }
  return entries;
}

/* False if the path holds something else, which must then be left alone. */
static bool load_history(History *entries, const char *path) {
  struct stat file;
  HistEvent event;
  if (stat(path, &file) != 0)
    return true;
  return S_ISREG(file.st_mode) &&
         (file.st_size == 0 || libedit.history(entries, &event, H_LOAD, path) >= 0);
}

/* The file is read afresh, so that shells which run side by side keep each other's entries. */
static int remember(lua_State *L) {
  const editor *self = luaL_checkudata(L, 1, EDITOR);
  const char *text = luaL_checkstring(L, 2);
  HistEvent event;
  libedit.history(self->history, &event, H_ENTER, text);

  lua_getiuservalue(L, 1, HISTORY_PATH);
  const char *path = lua_tostring(L, -1);
  History *saved = path ? new_history() : NULL;
  if (!saved)
    return 0;
  if (load_history(saved, path)) {
    libedit.history(saved, &event, H_ENTER, text);
    libedit.history(saved, &event, H_SAVE, path);
  }
  libedit.history_end(saved);
  return 0;
}

static int close_editor(lua_State *L) {
  const editor *self = lua_touserdata(L, 1);
  if (self->line)
    libedit.el_end(self->line);
  if (self->history)
    libedit.history_end(self->history);
  return 0;
}

/* Scripts and results are UTF-8 whatever the locale says, and libedit must agree. */
static void choose_utf8(void) {
  if (!setlocale(LC_CTYPE, "") || strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
      (void)setlocale(LC_CTYPE, "en_US.UTF-8");
}

static void configure(editor *self) {
  static const char *const KEYS[][2] = {
      {"^I", "luapert-complete"},        {"^C", "luapert-abandon"},
      {"^R", "em-inc-search-prev"},      {"^W", "ed-delete-prev-word"},
      {"\\e[3~", "ed-delete-next-char"}, {"\\e[1~", "ed-move-to-beg"},
      {"\\e[4~", "ed-move-to-end"},      {"\\e[1;5C", "em-next-word"},
      {"\\e[1;5D", "ed-prev-word"}};
  EditLine *line = self->line;
  libedit.el_set(line, EL_CLIENTDATA, self);
  libedit.el_set(line, EL_EDITOR, "emacs");
  libedit.el_set(line, EL_SIGNAL, 1);
  libedit.el_set(line, EL_PROMPT_ESC, prompt, '\1');
  libedit.el_set(line, EL_HIST, libedit.history, self->history);
  libedit.el_set(line, EL_SETTY, "-d", "-intr", NULL);
  /* The narrow form of this call leaks its names. */
  libedit.el_wset(line, EL_ADDFN, L"luapert-complete", L"Complete a name", complete);
  libedit.el_wset(line, EL_ADDFN, L"luapert-abandon", L"Drop the input", abandon);
  for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++)
    libedit.el_set(line, EL_BIND, KEYS[i][0], KEYS[i][1], NULL);
  libedit.el_source(line, NULL);
}

int cli_open_editor(lua_State *L) {
  static const luaL_Reg METHODS[] = {
      {"read", read_line}, {"remember", remember}, {"__gc", close_editor}, {0}};
  const char *path = luaL_optstring(L, 1, NULL);
  luaL_checktype(L, 2, LUA_TFUNCTION);
  if (!cli_load_libedit(&libedit))
    return 0;

  editor *self = lua_newuserdatauv(L, sizeof *self, USER_VALUES);
  *self = (editor){.screen = isatty(STDOUT_FILENO) ? stdout : stderr};
  luaL_newmetatable(L, EDITOR);
  luaL_setfuncs(L, METHODS, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, -2);
  for (int i = 1; i <= USER_VALUES; i++) {
    lua_pushvalue(L, i);
    lua_setiuservalue(L, -2, i);
  }

  choose_utf8();
  self->history = new_history();
  self->line = libedit.el_init("luapert", stdin, self->screen, stderr);
  if (!self->history || !self->line)
    return luaL_error(L, "cannot start the line editor");
  if (path)
    load_history(self->history, path);
  configure(self);
  return 1;
}
