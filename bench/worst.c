/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Usage: worst LIBRARY OPTION...
 * Searches for the slowest verdict of a libbloompw, which may be another release's, and prints its
 * milliseconds. With the variable NAMES, the account also has that many bytes of awkward names.
 * With SHOW, the slowest password is shown.
 */
#include "../tests/support/synthetic.h"
#include "filter/bytes.h"
#include "filter/text.h"
#include "util/memory.h"
#include "util/progress.h"
#include "util/system.h"

#include <bloompw.h>
#include <dlfcn.h>
#include <math.h>
#include <stdlib.h>

enum { TRIALS = 200, CLIMBS = 100 };

static const char *const alphabets[] = {"a",           "1",
                                        "12",          "a1!|76",
                                        "1234567890",  "!|",
                                        "il1!|",       "qw",
                                        "qwas",        "a\xDF",
                                        "\xDF",        "0123456789@$!(#",
                                        "ea4\xE9\xE0", "abcdefghijklmnopqrstuvwxyz"};

static struct {
    __typeof__(bloompw_open) *open;
    __typeof__(bloompw_judge) *judge;
    __typeof__(bloompw_verdict_free) *free;
    __typeof__(bloompw_verdict_fault) *fault;
    bloompw_policy *policy;
} library;

struct trial {
    char password[PASSWORD_MAX + 1], old[PASSWORD_MAX + 1];
    uint64_t names; /* their seed */
};

static void scribble(uint64_t *state, char *text, size_t size)
{
    const char *alphabet = alphabets[random_below(state, COUNT_OF(alphabets))];

    for (size_t i = 0; i < size; i++)
        text[i] = alphabet[random_below(state, strlen(alphabet))];
}

/* Repetition keeps every position cheap enough to search, and look-alikes multiply the readings. */
static void make_awkward(uint64_t *state, char password[PASSWORD_MAX + 1])
{
    size_t period = 1 + (size_t)random_below(state, UINT64_C(1) << random_below(state, 12));

    scribble(state, password, PASSWORD_MAX);
    for (size_t i = period; i < PASSWORD_MAX; i++)
        password[i] = password[i - period];
    password[PASSWORD_MAX] = '\0';
}

static void change_a_little(uint64_t *state, char password[PASSWORD_MAX + 1])
{
    size_t size = (size_t)random_below(state, 40);

    scribble(state, password + random_below(state, PASSWORD_MAX - size), size);
}

static char *make_names(uint64_t state)
{
    static const char *const letters[] = {"il", "a", "s", "oizeasgtblch", "il -", "ea\xE9"};
    const char *chosen = letters[random_below(&state, COUNT_OF(letters))], *given = getenv("NAMES");
    size_t size = given ? strtoul(given, NULL, 10) : 0, longest = 8U << random_below(&state, 7);
    char *names = allocate(size + 1, 1);

    random_text(&state, chosen, strlen(chosen), size, names);
    for (size_t at = 0; (at += 4 + (size_t)random_below(&state, longest)) < size;)
        names[at] = ',';
    return names;
}

/* The least of three, so that a pause of the machine is not taken for a slow password. */
static double seconds_for(const struct trial *trial, double worst)
{
    char *names AUTO_FREE = make_names(trial->names);
    double least = INFINITY;

    for (int attempt = 0; attempt < 3 && least > worst; attempt++) {
        double started = seconds_now();
        bloompw_verdict *verdict =
            library.judge(library.policy, trial->password, "lillian", names, trial->old);

        least = fmin(least, seconds_now() - started);
        if (library.fault(verdict)) {
            note("%s", library.fault(verdict));
            exit(2);
        }
        library.free(verdict);
    }
    return least;
}

int main(int argc, char **argv)
{
    void *handle = argc > 1 ? dlopen(argv[1], RTLD_NOW) : NULL;
    struct trial slowest = {.names = 0};
    uint64_t state = 512;
    double worst = 0;

    if (!LOAD(handle, "bloompw_open", library.open) ||
        !LOAD(handle, "bloompw_judge", library.judge) ||
        !LOAD(handle, "bloompw_verdict_free", library.free) ||
        !LOAD(handle, "bloompw_verdict_fault", library.fault) ||
        !(library.policy = library.open(NULL, (const char *const *)argv + 2))) {
        note("usage: worst LIBRARY OPTION...");
        return 2;
    }
    for (int i = 0; i < TRIALS + CLIMBS; i++) {
        struct trial trial = slowest;

        if (i < TRIALS) {
            make_awkward(&state, trial.password);
            memcpy(trial.old, trial.password, sizeof trial.old);
            change_a_little(&state, trial.old);
            trial.names = next_word(&state);
        }
        change_a_little(&state, trial.password);

        double seconds = seconds_for(&trial, worst);
        if (seconds > worst) {
            worst = seconds;
            slowest = trial;
        }
    }
    if (getenv("SHOW"))
        note("%s", slowest.password);
    printf("%.1f\n", 1000 * worst);
    return 0;
}
