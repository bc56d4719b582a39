/* SPDX-License-Identifier: BSD-3-Clause */
#include "suite.h"

#include "builder/blocks.h"
#include "builder/key_spread.h"
#include "synthetic.h"
#include "util/memory.h"

#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static char build[PATH_MAX], scratch[] = "/tmp/bloompw-test.XXXXXX", directory[PATH_MAX];

bool writes_compact;

const char *build_directory(void)
{
    return build;
}

const char *text(const char *format, ...)
{
    static char arena[1 << 22];
    static size_t used;
    char *start = arena + used;
    va_list arguments;

    va_start(arguments, format);
    used += (size_t)vsnprintf(start, sizeof arena - used, format, arguments) + 1;
    va_end(arguments);
    ck_assert_uint_lt(used, sizeof arena);
    return start;
}

const char *here(const char *name)
{
    return text("%s/%s", directory, name);
}

long bytes_read(void)
{
    char report[512] = "";
    int fd = open("/proc/self/io", O_RDONLY | O_CLOEXEC);

    ck_assert(read(fd, report, sizeof report - 1) > 0 && close(fd) == 0);
    return strtol(strstr(report, "rchar:") + 6, NULL, 10);
}

void write_bytes(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(name, "w");

    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

void write_text(const char *name, const char *content)
{
    write_bytes(name, content, strlen(content));
}

static int compare_keys(const void *a, const void *b)
{
    return key_less(*(const struct key *)b, *(const struct key *)a) -
           key_less(*(const struct key *)a, *(const struct key *)b);
}

void write_keys(const char *name, struct header header, const struct key *keys, size_t count)
{
    size_t size = (size_t)file_bytes(&header.geometry);
    uint8_t *bytes = allocate(size, 1);
    struct block_window window = {.geometry = &header.geometry,
                                  .first = 0,
                                  .count = header.geometry.blocks,
                                  .bytes = bytes + PAGE_BYTES};

    struct key *placed = allocate(count, sizeof *placed);
    struct block_maker maker = {.room = NULL};

    header.entries = header.capacity = count;
    for (size_t i = 0; i < count; i++) {
        placed[i] = key_placed(&header, keys[i]);
        header.identity += key_fingerprint(placed[i]);
    }
    qsort(placed, count, sizeof *placed, compare_keys);
    window_make(&window, placed, count, &maker);
    block_maker_free(&maker);
    free(placed);
    window_seal(&window, header_encode(&header, bytes));
    write_bytes(name, bytes, size);
    free(bytes);
}

void write_filter(const char *name, enum key_kind kind, double rate, const char *const *words,
                  size_t filler)
{
    struct key *keys = allocate(filler + 100, sizeof *keys);
    struct header header = {.kind = kind};
    uint64_t state = filler;
    size_t count = 0;

    while (count < filler)
        keys[count++] = random_key(&state);
    for (; *words; words++)
        keys[count++] = key_of_string(kind, *words);
    ck_assert(
        size_filter(&(struct sizing){.rate = rate, .compact = writes_compact}, count, &header));
    write_keys(name, header, keys, count);
    free(keys);
}

struct filter open_whole(const char *name)
{
    struct fault fault = {.kind = FAULT_NONE};
    struct filter filter;

    ck_assert(filter_open(&filter, open(name, O_RDWR), name, NULL, &fault));
    return filter;
}

struct key key_of_string(enum key_kind kind, const char *string)
{
    static struct text room;

    return key_of(kind, string, strlen(string), &room);
}

static void enter_directory(void)
{
    snprintf(directory, sizeof directory, "%s/XXXXXX", scratch);
    ck_assert(mkdtemp(directory) && chdir(directory) == 0);
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

bool is_chosen(const char *name)
{
    const char *only = getenv("ONLY_TEST");

    return !only || !only[0] || strcmp(only, name) == 0;
}

int main(int argc, char **argv)
{
    if (argc != 2 || !realpath(argv[1], build) || !mkdtemp(scratch)) {
        fprintf(stderr, "Usage: %s BUILD_DIR\n", argv[0]);
        return 2;
    }
    Suite *suite = suite_create(basename(argv[0]));
    TCase *tests = tcase_create("all");

    umask(022);
    tcase_set_timeout(tests, 300); /* only against a hang */
    tcase_add_checked_fixture(tests, enter_directory, NULL);
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_failed(runner) == 0 && srunner_ntests_run(runner) > 0;
    srunner_free(runner);
    if (passed || !getenv("KEEP_FAILED"))
        nftw(scratch, remove_one, 16, FTW_DEPTH | FTW_PHYS);
    return !passed;
}
