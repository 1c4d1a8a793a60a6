#include "storage/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/meeting.h"

/* Between two of these, the job looks whether it has been cancelled. */
enum { LARGEST_TRANSFER = 1 << 24 };
enum { PERMISSIONS = 0777, READ_AND_WRITE = 0666 };

static bool succeeded(lp_job *job, bool result) {
  if (!result)
    lp_fail(job, LP_INVALID, "%s", strerror(errno));
  return !lp_failed(job);
}

static bool check_regular(lp_job *job, const struct stat *status) {
  if (!S_ISREG(status->st_mode))
    lp_fail(job, LP_INVALID, "it is not a regular file");
  return !lp_failed(job);
}

static size_t transfer_size(size_t left) {
  return left < LARGEST_TRANSFER ? left : LARGEST_TRANSFER;
}

/* Returns how much there was to read. */
static size_t read_at(lp_job *job, int file, char *bytes, size_t size, size_t offset) {
  size_t done = 0;
  while (done < size && lp_poll(job)) {
    ssize_t count = pread(file, bytes + done, transfer_size(size - done), (off_t)(offset + done));
    if (!count)
      break;
    if (succeeded(job, count > 0 || errno == EINTR) && count > 0)
      done += (size_t)count;
  }
  return done;
}

static void read_all(lp_job *job, int file, lp_contents *contents, size_t size) {
  if (size > job->runtime->memory_limit)
    lp_fail(job, LP_TOO_LARGE, "the file is larger than the MemoryLimit");
  char *bytes = lp_failed(job) ? NULL : lp_allocate_raw(job, size);
  if (bytes)
    *contents = (lp_contents){(uint8_t *)bytes, read_at(job, file, bytes, size, 0), false};
}

static void map_all(lp_job *job, int file, lp_contents *contents, size_t size) {
  void *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
  if (bytes != MAP_FAILED)
    *contents = (lp_contents){bytes, size, true};
  succeeded(job, bytes != MAP_FAILED);
}

void lp_drop_pages(const lp_contents *file) {
  if (file->is_mapped)
    madvise((void *)file->bytes, file->size, MADV_DONTNEED);
}

static void free_contents(void *object) {
  lp_contents *contents = object;
  if (contents->is_mapped)
    munmap((void *)contents->bytes, contents->size);
  else
    lp_free((void *)contents->bytes);
  lp_free(contents);
}

const lp_contents *lp_read_file(lp_job *job, const char *path) {
  lp_contents *contents = lp_adopt(job, lp_allocate(job, 1, sizeof *contents), free_contents);
  if (!contents)
    return NULL;
  /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
  int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (!succeeded(job, file >= 0) && file < 0)
    return NULL;
  struct stat status;
  if (succeeded(job, !fstat(file, &status)) && check_regular(job, &status))
    (lp_cluster_of(job) && status.st_size ? map_all : read_all)(job, file, contents,
                                                                (size_t)status.st_size);
  close(file);
  return lp_failed(job) ? NULL : contents;
}

/* Adds a name that no file has to the folder in `path`, and creates that file. Unlike mkstemp, this
 * leaves the permissions to the umask. */
static int create_unique(lp_job *job, lp_text *path) {
  size_t folder_size = path->size;
  for (int64_t attempt = 0;; attempt++) {
    path->size = folder_size;
    lp_text_put(path, ".luapert-");
    lp_text_integer(path, getpid());
    lp_text_integer(path, -attempt - 1);
    lp_text_put(path, ".tmp");
    if (lp_failed(job))
      return -1;
    int file = open(path->bytes, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, READ_AND_WRITE);
    if (file >= 0 || !succeeded(job, errno == EEXIST))
      return file;
  }
}

/* Makes a renaming survive a power cut, where the file system can. */
static void flush_folder(const char *path) {
  int folder = open(*path ? path : ".", O_RDONLY | O_CLOEXEC);
  if (folder >= 0) {
    (void)fsync(folder);
    close(folder);
  }
}

struct lp_draft {
  lp_job *job;
  lp_text *name, *target;
  size_t folder_size; /* of both */
  int file;
  bool has_name;
};

static void discard(void *object) {
  lp_draft *draft = object;
  if (draft->file >= 0)
    close(draft->file);
  if (draft->has_name)
    unlink(draft->name->bytes);
  lp_free(draft);
}

lp_draft *lp_draft_new(lp_job *job) {
  lp_draft model = {job, lp_text_new(job), lp_text_new(job), .file = -1};
  lp_draft *draft = lp_failed(job) ? NULL : lp_allocate_raw(job, sizeof *draft);
  if (draft)
    *draft = model;
  return lp_adopt(job, draft, discard);
}

bool lp_draft_open(lp_draft *draft, const char *path) {
  lp_job *job = draft->job;
  struct stat old;
  bool exists = !stat(path, &old);
  if (!succeeded(job, exists || errno == ENOENT) ||
      (exists && (!check_regular(job, &old) || !succeeded(job, !access(path, W_OK)))))
    return false;
  char *target = exists ? realpath(path, NULL) : NULL; /* so that a symbolic link stays one */
  succeeded(job, target || !exists);
  lp_text_put(draft->target, target ? target : path);
  free(target);
  if (lp_failed(job))
    return false;
  const char *slash = strrchr(draft->target->bytes, '/');
  draft->folder_size = slash ? (size_t)(slash + 1 - draft->target->bytes) : 0;
  lp_text_append(draft->name, draft->target->bytes, draft->folder_size);
  draft->file = create_unique(job, draft->name);
  draft->has_name = draft->file >= 0;
  if (exists && draft->has_name)
    (void)fchmod(draft->file, old.st_mode & PERMISSIONS); /* some file systems have none */
  return draft->has_name;
}

void lp_draft_open_nameless(lp_draft *draft, const char *path) {
  if (lp_draft_open(draft, path))
    draft->has_name = unlink(draft->name->bytes) != 0;
}

bool lp_draft_write(lp_draft *draft, const void *bytes, size_t size) {
  for (size_t done = 0; done < size && lp_poll(draft->job);) {
    ssize_t count = write(draft->file, (const char *)bytes + done, transfer_size(size - done));
    if (succeeded(draft->job, count >= 0 || errno == EINTR) && count > 0)
      done += (size_t)count;
  }
  return !lp_failed(draft->job);
}

void lp_draft_read(lp_draft *draft, void *bytes, size_t size, size_t offset) {
  if (read_at(draft->job, draft->file, bytes, size, offset) < size)
    lp_fail(draft->job, LP_INVALID, "its temporary file has been cut short");
}

void lp_draft_commit(lp_draft *draft) {
  lp_job *job = draft->job;
  succeeded(job, lp_failed(job) || !fsync(draft->file));
  bool is_closed = succeeded(job, !close(draft->file));
  draft->file = -1;
  if (!is_closed || !succeeded(job, !rename(draft->name->bytes, draft->target->bytes)))
    return;
  draft->has_name = false;
  draft->name->bytes[draft->folder_size] = '\0';
  flush_folder(draft->name->bytes);
}
