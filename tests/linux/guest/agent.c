/*
 * The guest's init. It takes orders from the judge: a letter, then arguments, each ended by a zero byte. It answers
 * with records: a signed 32-bit length, or minus an errno, and then that many bytes.
 */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#define FRAME_BYTES 32768
#define PAGE_BYTES 4096

static char order[FRAME_BYTES], frame[FRAME_BYTES];
static size_t used;

static char *record_body(void) { return frame + used + sizeof(int32_t); }

/* Closes a record with what a system call returned. */
static void record(long outcome) {
  int32_t length = outcome < 0 ? -errno : outcome;
  memcpy(frame + used, &length, sizeof length);
  used += sizeof length + (length > 0 ? length : 0);
}

static const char *next(const char *argument) { return argument + strlen(argument) + 1; }

static long load(const char *path, const char *parameters) {
  int file = open(path, O_RDONLY);
  if (file < 0) return -1;
  long outcome = syscall(SYS_finit_module, file, parameters, 0);
  close(file);
  return outcome;
}

static void read_file(const char *path) {
  int file = open(path, O_RDONLY);
  record(file < 0 ? -1 : read(file, record_body(), PAGE_BYTES));
  close(file);
}

static void write_file(const char *path, const char *text) {
  int file = open(path, O_WRONLY);
  record(file < 0 || write(file, text, strlen(text)) < 0 ? -1 : 0);
  close(file);
}

/* One record for each entry: its mode, its size and its name. */
static void list(const char *path) {
  DIR *folder = opendir(path);
  if (!folder) return;
  for (struct dirent *entry; used < FRAME_BYTES - PAGE_BYTES / 8 && (entry = readdir(folder));) {
    struct stat facts;
    if (entry->d_name[0] == '.' || fstatat(dirfd(folder), entry->d_name, &facts, AT_SYMLINK_NOFOLLOW)) continue;
    record(sprintf(record_body(), "%o %ld %s", facts.st_mode, facts.st_size, entry->d_name));
  }
  closedir(folder);
}

static void obey(const char *end) {
  const char *argument = next(order);
  if (order[0] == 'm') record(load(argument, next(argument)));
  if (order[0] == 'u') record(syscall(SYS_delete_module, argument, O_NONBLOCK));
  if (order[0] == 'l') list(argument);
  if (order[0] == 'w') write_file(argument, next(argument));
  /* As many as fit; the judge asks again for the rest. */
  if (order[0] == 'r')
    for (; argument < end && used < FRAME_BYTES - 2 * PAGE_BYTES; argument = next(argument)) read_file(argument);
}

int main(void) {
  mount("dev", "/dev", "devtmpfs", 0, NULL);
  mount("proc", "/proc", "proc", 0, NULL);
  mount("sys", "/sys", "sysfs", 0, NULL);
  if (load("/bridge.ko", "")) perror("bridge.ko");
  /* A guest that is given a script runs that instead. */
  execl("/script", "/script", NULL);
  int board = open("/dev/board", O_RDONLY);
  for (ssize_t length; (length = read(board, frame, used)) > 0;) {
    memcpy(order, frame, length);
    used = 0;
    obey(order + length);
  }
  perror("/dev/board");
  return 1;
}
