/* SPDX-License-Identifier: BSD-3-Clause */
/* Refusal rates and verdict times, beside libpwquality, passwdqc and libzxcvbn. See verdicts.sh. */
#include "../tests/support/synthetic.h"
#include "builder/filterfile.h"
#include "filter/bytes.h"
#include "policy/messages.h"
#include "util/memory.h"
#include "util/progress.h"
#include "util/report.h"

#include <math.h>
#include <passwdqc.h>
#include <pwquality.h>
#include <stdlib.h>
#include <unistd.h>
#include <zxcvbn.h>

#define LOWER "abcdefghijklmnopqrstuvwxyz"
#define ALNUM LOWER "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define PRINTABLE ALNUM "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"

enum { OURS, PWQUALITY, PASSWDQC, ZXCVBN, JUDGES };

static const char *const judge_names[JUDGES] = {"bloompw", "pwquality", "passwdqc", "zxcvbn"};

struct list {
    char **items;
    size_t count;
};

static struct {
    struct settings settings;
    struct filterset set;
    pwquality_settings_t *pwquality;
    passwdqc_params_t passwdqc;
    size_t peer_sample;
    double seconds[JUDGES], verdicts[JUDGES];
} bench;

static _Noreturn void die(const char *what)
{
    note("%s", what);
    exit(2);
}

static bool we_refuse(const char *password)
{
    struct verdict verdict;
    char text[MESSAGE_MAX];

    judge(&bench.settings, &bench.set,
          &(struct question){.password = password, .size = strlen(password)}, &verdict);
    if (verdict.fault.kind != FAULT_NONE)
        die(fault_text(&verdict.fault, text));
    return verdict.reason != REASON_NONE;
}

static bool refuses(int who, const char *password)
{
    if (who == PWQUALITY)
        return pwquality_check(bench.pwquality, password, NULL, NULL, NULL) < 0;
    if (who == PASSWDQC)
        return passwdqc_check(&bench.passwdqc.qc, password, NULL, NULL) != NULL;
    if (who == ZXCVBN)
        return ZxcvbnMatch(password, NULL, NULL) < log2(1e10);
    return we_refuse(password);
}

static void append(struct list *list, const char *text)
{
    list->items = reallocate(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = format_string("%s", text);
}

/* Each line is one item. */
static struct list read_list(const char *path)
{
    struct list list = {.items = NULL, .count = 0};
    FILE *file = fopen(path, "r");
    char line[1024];

    if (!file)
        die(path);
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\r\n")] = '\0';
        append(&list, line);
    }
    fclose(file);
    if (list.count == 0)
        die(path);
    return list;
}

/* Frees the list. The slow peers get evenly spaced samples of it. */
static void print_row(const char *name, struct list list)
{
    printf("%-28s", name);
    for (int who = 0; who < JUDGES; who++) {
        size_t count = who == OURS || who == ZXCVBN || list.count < bench.peer_sample
                           ? list.count
                           : bench.peer_sample;
        size_t refused = 0;
        double started = seconds_now();

        for (size_t i = 0; i < count; i++)
            refused += refuses(who, list.items[i * list.count / count]);
        /* Each row counts equally in the mean, however many passwords a judge saw. */
        bench.seconds[who] += (seconds_now() - started) / (double)count;
        bench.verdicts[who]++;
        printf(" %9.3f%%", 100 * (double)refused / (double)count);
    }
    putchar('\n');
    fflush(stdout);
    while (list.count > 0)
        free(list.items[--list.count]);
    free(list.items);
}

static void print_strong_rows(const struct list *words, size_t count)
{
    static const struct {
        const char *name, *alphabet; /* without a size, the alphabet is the words' separator */
        size_t size;
        int words;
    } kinds[] = {
        {.name = "8 letters and digits", .alphabet = ALNUM, .size = 8},
        {.name = "10 lower-case and digits", .alphabet = LOWER "0123456789", .size = 10},
        {.name = "10 letters and digits", .alphabet = ALNUM, .size = 10},
        {.name = "12 letters and digits", .alphabet = ALNUM, .size = 12},
        {.name = "14 lower-case letters", .alphabet = LOWER, .size = 14},
        {.name = "32 hex digits", .alphabet = "0123456789abcdef", .size = 32},
        {.name = "20 digits", .alphabet = "0123456789", .size = 20},
        {.name = "four words, spaced", .alphabet = " ", .words = 4},
        {.name = "four words, joined", .alphabet = "", .words = 4},
        {.name = "five words, joined", .alphabet = "", .words = 5},
        {.name = "10 printable characters", .alphabet = PRINTABLE, .size = 10},
    };
    uint64_t state = 2026;

    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        struct list list = {.items = NULL, .count = 0};

        while (list.count < count) {
            char text[256];

            random_text(&state, kinds[k].alphabet, strlen(kinds[k].alphabet), kinds[k].size, text);
            for (int i = 0; i < kinds[k].words; i++)
                snprintf(text + strlen(text), sizeof text - strlen(text), "%s%.40s",
                         i ? kinds[k].alphabet : "",
                         words->items[random_below(&state, words->count)]);
            append(&list, text);
        }
        print_row(kinds[k].name, list);
    }
}

static void reject_option(void *context, const struct setting *setting)
{
    (void)context;
    die(setting->name);
}

static void set_up(char **paths)
{
    char *option = format_string("filter=%s", paths[2]),
         *filters = format_string("filter=%s", paths[0]), *reason;

    settings_load(&bench.settings, &(struct settings_source){.argc = 1,
                                                             .argv = (const char *const[]){filters},
                                                             .trust.owner = geteuid(),
                                                             .ignored = reject_option});
    filterset_open(&bench.set, &bench.settings);
    filterset_use_cache(&bench.set);
    free(filters);
    bench.pwquality = pwquality_default_settings();
    passwdqc_params_reset(&bench.passwdqc);
    if (!bench.pwquality ||
        pwquality_set_str_value(bench.pwquality, PWQ_SETTING_DICT_PATH, paths[1]) ||
        (paths[2][0] &&
         passwdqc_params_parse(&bench.passwdqc, &reason, 1, (const char *const[]){option})))
        die("the peers cannot be set up");
    free(option);
}

int main(int argc, char **argv)
{
    if (argc < 7)
        die("usage: verdicts FILTERS CRACKLIB PWQFILTER WORDS COUNT PEER_COUNT [LIST]...");
    set_up(argv + 1);
    bench.peer_sample = strtoul(argv[6], NULL, 10);

    printf("%-28s", "refused");
    for (int who = 0; who < JUDGES; who++)
        printf(" %10s", judge_names[who]);
    putchar('\n');
    for (int i = 7; i < argc; i++)
        print_row(basename(argv[i]), read_list(argv[i]));

    struct list words = read_list(argv[4]);
    print_strong_rows(&words, strtoul(argv[5], NULL, 10));
    printf("%-28s", "mean time, microseconds");
    for (int who = 0; who < JUDGES; who++)
        printf(" %10.1f", 1e6 * bench.seconds[who] / bench.verdicts[who]);

    printf("\nmean time against zxcvbn's:                  %.2f\n",
           bench.seconds[OURS] / bench.seconds[ZXCVBN]);
    exit(0);
}
