#include "storage/frame.h"

#include <inttypes.h>
#include <string.h>

#include "base/hash.h"
#include "base/meeting.h"

/* A transfer in text mode cannot leave these bytes alone. */
static const char SIGNATURE[] = "\x89LPT\r\n\x1a\n";

enum { VERSION_AT = 8, SIZE_AT = 12, HEADER_SIZE = 20, CHECKSUM_SIZE = 4, STRETCH = 1 << 22 };

/* A body in the spool, and where it belongs among the other bytes. */
typedef struct insertion {
  size_t place, size;
} insertion;

struct lp_spool {
  lp_job *job;
  const char *path;
  lp_draft *draft;
  lp_text *insertions;
  size_t size, placed;
};

static void store(void *place, size_t size, uint64_t value) {
  for (size_t i = 0; i < size; i++)
    ((uint8_t *)place)[i] = (uint8_t)(value >> 8 * i);
}

static uint64_t fetch(const uint8_t *place, size_t size) {
  uint64_t value = 0;
  for (size_t i = 0; i < size; i++)
    value |= (uint64_t)place[i] << 8 * i;
  return value;
}

/* CRC-32, eight bytes at a time: after[k][b] is the remainder of the byte b and k zero bytes. */
static uint32_t checksum(uint32_t before, const uint8_t *bytes, size_t size) {
  enum { STRIDE = 8, BYTE_VALUES = 256 };
  const uint32_t polynomial = 0xedb88320;
  uint32_t after[STRIDE][BYTE_VALUES];
  for (uint32_t byte = 0; byte < BYTE_VALUES; byte++)
    for (uint32_t bit = 0, rest = byte; bit < 8 * STRIDE; bit++)
      after[bit / 8][byte] = rest = rest >> 1 ^ (rest % 2 ? polynomial : 0);

  uint32_t crc = ~before;
  for (; size >= STRIDE; size -= STRIDE, bytes += STRIDE) {
    uint64_t word = fetch(bytes, STRIDE) ^ crc;
    crc = 0;
    for (unsigned i = 0; i < STRIDE; i++)
      crc ^= after[STRIDE - 1 - i][(uint8_t)(word >> 8 * i)];
  }
  for (size_t i = 0; i < size; i++)
    crc = crc >> 8 ^ after[0][(uint8_t)(crc ^ bytes[i])];
  return ~crc;
}

void lp_begin_frame(lp_text *file) {
  char header[HEADER_SIZE] = {0};
  memcpy(header, SIGNATURE, VERSION_AT);
  store(header + VERSION_AT, SIZE_AT - VERSION_AT, LP_FORMAT_VERSION);
  lp_text_append(file, header, sizeof header);
}

void lp_put_section(lp_text *file, const char tag[LP_TAG_SIZE], const lp_text *body) {
  lp_text_append(file, tag, LP_TAG_SIZE);
  lp_put_block(file, body->bytes, body->size);
}

lp_spool *lp_spool_new(lp_job *job, const char *path) {
  lp_spool *spool = lp_scratch(job, 1, sizeof *spool);
  if (spool)
    *spool = (lp_spool){job, path, lp_draft_new(job), lp_text_new(job), 0, 0};
  return lp_failed(job) ? NULL : spool;
}

void lp_spool_add(lp_spool *spool, lp_text *bytes) {
  if (!spool->size)
    lp_draft_open_nameless(spool->draft, spool->path);
  lp_draft_write(spool->draft, bytes->bytes, bytes->size);
  spool->size += bytes->size;
  bytes->size = 0;
}

void lp_put_spooled_section(lp_text *file, const char tag[LP_TAG_SIZE], lp_spool *spool) {
  size_t size = spool->size - spool->placed;
  lp_text_append(file, tag, LP_TAG_SIZE);
  lp_put_number(file, size);
  lp_text_append(spool->insertions, &(insertion){file->size, size}, sizeof(insertion));
  spool->placed = spool->size;
}

static uint32_t write_summed(lp_draft *draft, uint32_t crc, const void *bytes, size_t size) {
  return lp_draft_write(draft, bytes, size) ? checksum(crc, bytes, size) : 0;
}

void lp_write_frame(lp_job *job, const char *path, lp_text *file, const lp_spool *spool) {
  lp_draft *draft = lp_draft_new(job);
  char *buffer = spool->size ? lp_scratch(job, STRETCH, 1) : NULL;
  if (lp_failed(job) || !lp_draft_open(draft, path))
    return;
  store(file->bytes + SIZE_AT, HEADER_SIZE - SIZE_AT, file->size + spool->size + CHECKSUM_SIZE);
  const insertion *insertions = (const insertion *)spool->insertions->bytes;
  uint32_t crc = 0;
  size_t written = 0;
  for (size_t i = 0, spooled = 0; i < spool->insertions->size / sizeof *insertions; i++) {
    crc = write_summed(draft, crc, file->bytes + written, insertions[i].place - written);
    written = insertions[i].place;
    for (size_t left = insertions[i].size; left && !lp_failed(job);) {
      size_t size = left < STRETCH ? left : STRETCH;
      lp_draft_read(spool->draft, buffer, size, spooled);
      crc = write_summed(draft, crc, buffer, size);
      spooled += size;
      left -= size;
    }
  }
  uint8_t trailer[CHECKSUM_SIZE];
  store(trailer, sizeof trailer,
        write_summed(draft, crc, file->bytes + written, file->size - written));
  lp_draft_write(draft, trailer, sizeof trailer);
  lp_draft_commit(draft);
}

static bool has_right_checksum(lp_job *job, const lp_contents *file) {
  size_t covered = file->size - CHECKSUM_SIZE;
  uint32_t crc = 0;
  for (size_t done = 0; done < covered && lp_poll(job); done += STRETCH) {
    crc = checksum(crc, file->bytes + done, covered - done < STRETCH ? covered - done : STRETCH);
    lp_drop_pages(file);
  }
  return crc == fetch(file->bytes + covered, CHECKSUM_SIZE);
}

static bool check_frame(lp_job *job, const lp_contents *file) {
  const uint8_t *bytes = file->bytes;
  size_t size = file->size;
  if (memcmp(bytes, SIGNATURE, size < VERSION_AT ? size : VERSION_AT) != 0)
    return lp_fail(job, LP_INVALID, "it is not a file that Save wrote");
  if (size < HEADER_SIZE + CHECKSUM_SIZE)
    return lp_fail(job, LP_INVALID, "the file is truncated to %zu bytes", size);
  uint64_t version = fetch(bytes + VERSION_AT, SIZE_AT - VERSION_AT);
  uint64_t promised = fetch(bytes + SIZE_AT, HEADER_SIZE - SIZE_AT);
  if (version > LP_FORMAT_VERSION)
    return lp_fail(job, LP_INVALID,
                   "the file has format version %" PRIu64 ", and needs a newer LuaPert than this "
                   "one, which reads up to version %d",
                   version, LP_FORMAT_VERSION);
  if (size < promised)
    return lp_fail(job, LP_INVALID, "the file is truncated to %zu of its %" PRIu64 " bytes", size,
                   promised);
  if (!version || size > promised || (lp_is_first_rank(job) && !has_right_checksum(job, file)))
    return lp_fail(job, LP_INVALID, "the file has been altered: its checksum does not match");
  return true;
}

static bool is_same_on_all_ranks(lp_job *job, const lp_contents *file) {
  if (!lp_cluster_of(job))
    return true;
  uint64_t mark =
      lp_hash_pair(file->size, fetch(file->bytes + file->size - CHECKSUM_SIZE, CHECKSUM_SIZE));
  const lp_parcel *in = lp_tell_all(job, LP_TO_USE_A_FILE, (lp_parcel){&mark, sizeof mark}, NULL);
  for (unsigned i = 1; in && i < lp_cluster_of(job)->size; i++)
    if (memcmp(in[i].bytes, in->bytes, sizeof mark) != 0)
      return lp_fail(job, LP_INVALID, "ranks 0 and %u find different files under that name", i);
  return in;
}

lp_input lp_open_frame(lp_job *job, const lp_contents *file) {
  if (lp_failed(job) || !check_frame(job, file) || !is_same_on_all_ranks(job, file))
    return (lp_input){.job = job};
  return (lp_input){job, file->bytes + HEADER_SIZE, file->bytes + file->size - CHECKSUM_SIZE};
}
