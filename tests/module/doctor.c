/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * The doctor against libpam. Generated stacks, well-formed and not, are run through the real
 * library with every way of typing, and the doctor must have foreseen what is stored.
 */
#include "doctor/checks.h"
#include "pamstack/dispatch.h"
#include "stub.h"
#include "synthetic.h"
#include "transaction.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

enum { ROUNDS = 8, STACKS_IN_A_ROUND = 500, INCLUDES = 3 };

static const char *const storers[] = {"unix", "sss"};
static uint64_t state;

#define ONE_OF(...)                                                                                \
    pick((const char *const[]){__VA_ARGS__}, COUNT_OF(((const char *const[]){__VA_ARGS__})))

static const char *pick(const char *const *words, size_t count)
{
    return words[random_below(&state, count)];
}

static bool one_in(uint64_t count)
{
    return random_below(&state, count) == 0;
}

static void put_stub(FILE *file, const char *name)
{
    fprintf(file, "%s/tests/stubs/pam_%s.so%s", build_directory(), name,
            one_in(4) ? "" : " use_authtok");
}

static void put_control(FILE *file, const char *usual)
{
    if (!one_in(4)) {
        fputs(usual, file);
    } else if (one_in(2)) {
        fputs(ONE_OF("required", "requisite", "sufficient", "optional", "REQUIRED", "[required]",
                     "Optional"),
              file);
    } else if (one_in(6)) {
        fputs(ONE_OF("requird", "[]", "[success=0]", "[SUCCESS=ok]", "[success=ok", "success=ok",
                     "[success=-1]", "[sucess=ok default=ignore]", "[success=okdefault=die]",
                     "[default]", "[success = ok\vdefault =bad]"),
              file);
    } else {
        putc('[', file);
        for (uint64_t pairs = 1 + random_below(&state, 3); pairs > 0; pairs--) {
            fputs(
                ONE_OF("success=", "success=", "default=", "default=", "authtok_err=", "maxtries=",
                       "ignore=", "user_unknown=", "module_unknown=", "perm_denied="),
                file);
            fputs(ONE_OF("ok ", "ok ", "ignore ", "ignore ", "done ", "bad ", "die ", "reset ",
                         "1 ", "1 ", "2 ", "9 "),
                  file);
        }
        putc(']', file);
    }
}

static void put_gap(FILE *file)
{
    fputs(one_in(40) ? ONE_OF(" \\\n", "\\\n\n# note\n", " \\ \t\n ", "\r", "\xC2\xA0", "\f")
                     : ONE_OF(" ", "\t", "  "),
          file);
}

static void put_ending(FILE *file)
{
    if (one_in(60))
        fprintf(file, " %0*d", 900 + (int)random_below(&state, 200), 0);
    if (one_in(60))
        putc('\0', file);
    fputs(one_in(20) ? ONE_OF("\r\n", " # why\n", "#\\\n", " \\\n", "\n\n", " [a b\\]]\n", "")
                     : "\n",
          file);
}

/* A file includes only those with higher numbers, so there is no loop. */
static void put_include(FILE *file, int number)
{
    int target = number + 1 + (int)random_below(&state, INCLUDES);

    /* What Debian's libpam does with "@include" of a missing file, inside an include, is undefined.
     */
    if (target <= INCLUDES && one_in(3))
        fputs("@include", file);
    else
        fputs(ONE_OF("password include", "password substack", "auth include", "password SUBSTACK"),
              file);
    fprintf(file, " %s%d\n", here("part"), target);
}

/* `kind` is a letter: bloompw, unix, sss, quality, deny, permit, missing or include. */
static void put_line(FILE *file, char kind, const char *control, int number)
{
    if (kind == 'i') {
        put_include(file, number);
        return;
    }
    fputs(one_in(15) ? ONE_OF("-password", "PASSWORD", "passwd", "auth", "[password]",
                              "\xEF\xBB\xBFpassword", "#password", " \tpassword")
                     : "password",
          file);
    put_gap(file);
    put_control(file, control);
    put_gap(file);
    if (kind == 'b')
        fprintf(file, "%s/pam_bloompw.so filter=%s conf=%s match=exact%s", build_directory(),
                here("f"), here("conf"), ONE_OF("", "", " retry=2", " retry=2", " use_authtok"));
    else if (kind == 'u' || kind == 's' || kind == 'q')
        put_stub(file, kind == 'u' ? "unix" : kind == 's' ? "sss" : "pwquality");
    else
        fputs(kind == 'd'   ? "pam_deny.so"
              : kind == 'p' ? "pam_permit.so"
                            : ONE_OF("pam_absent.so", "pam_rootok", ""),
              file);
    put_ending(file);
}

/* Mostly a sound stack with a few things changed, since a random one never works. */
static void write_file(const char *name, int number)
{
    const char *plan = number > 0 ? ONE_OF("b", "bu", "q", "p", "Udp", "")
                                  : ONE_OF("bu", "bUdp", "qbUdp", "Qbu", "bUSdp", "iu", "bi", "ibu",
                                           "bSu", "bQu", "Sbu", "ub");
    FILE *file = fopen(name, "w");

    ck_assert_ptr_nonnull(file);
    for (; *plan; plan++) {
        if (one_in(7))
            put_line(file, "busqdpmi"[random_below(&state, 8)], "required", number);
        if (!one_in(25))
            put_line(file, ascii_lower(*plan),
                     *plan == 'S'           ? "sufficient"
                     : *plan == 'U'         ? (plan[1] == 'S' ? "[success=2 default=ignore]"
                                                              : "[success=1 default=ignore]")
                     : strchr("upQ", *plan) ? "required"
                                            : "requisite",
                     number);
    }
    ck_assert_int_eq(fclose(file), 0);
}

struct typist {
    struct choices *choices; /* NULL types the strong password every time */
    const char *last;
};

static int type(int count, const struct pam_message **messages, struct pam_response **responses,
                void *context)
{
    static const char *const answers[] = {STRONG, LISTED, PICKY, USED, NULL};
    struct typist *typist = context;

    *responses = NULL;
    if (count != 1 || messages[0]->msg_style != PAM_PROMPT_ECHO_OFF)
        return PAM_SUCCESS;
    if (strncmp(messages[0]->msg, "Retype", 6) != 0)
        typist->last = answers[typist->choices ? choose(typist->choices, COUNT_OF(answers)) : 0];
    if (!typist->last || !(*responses = calloc(1, sizeof **responses)))
        return PAM_CONV_ERR;
    (*responses)->resp = strdup(typist->last);
    return PAM_SUCCESS;
}

struct outcome {
    int result;
    bool stored, stored_any, stored_refused;
};

/* Does `storer` store `password`, for a user whom it alone knows, or whom all know? */
static struct outcome really_change(const char *storer, bool alone, const char *password,
                                    struct choices *choices)
{
    const struct pam_conv conversation = {.conv = type,
                                          .appdata_ptr = &(struct typist){.choices = choices}};
    struct outcome outcome = {.result = PAM_ABORT};
    char setting[128];
    pam_handle_t *pamh;

    if (pam_start_confdir("test", "nemo-test", &conversation, ".", &pamh) != PAM_SUCCESS)
        return outcome;
    snprintf(setting, sizeof setting, "HOME=%s", storer);
    if (alone)
        pam_putenv(pamh, setting);
    outcome.result = pam_chauthtok(pamh, 0);
    for (const char *const *typed = STRINGS(STRONG, LISTED, PICKY, USED); *typed; typed++) {
        snprintf(setting, sizeof setting, "%s %s", storer, *typed);
        if (!pam_getenv(pamh, setting))
            continue;
        snprintf(setting, sizeof setting, "refused %s", *typed);
        outcome.stored_any = true;
        outcome.stored |= strcmp(*typed, password) == 0;
        outcome.stored_refused |= pam_getenv(pamh, setting) != NULL;
    }
    pam_end(pamh, outcome.result);
    return outcome;
}

static bool really_stores(const char *storer, bool alone, const char *password,
                          struct choices *choices)
{
    struct outcome outcome = really_change(storer, alone, password, choices);

    return outcome.stored && (choices || outcome.result == PAM_SUCCESS);
}

/* Can a change that reports failure store a password, or any change a refused one? */
static bool can_be_undone(void)
{
    for (size_t i = 0; i < 2 * COUNT_OF(storers); i++) {
        struct choices choices = {.used = 0};

        do {
            struct outcome outcome = really_change(storers[i / 2], i % 2, STRONG, &choices);

            if (outcome.stored_refused || (outcome.stored_any && outcome.result != PAM_SUCCESS))
                return true;
        } while (choices_next(&choices));
    }
    return false;
}

static bool has_code(const struct findings *findings, enum severity level, const char *code)
{
    for (size_t i = 0; i < findings->count; i++)
        if (findings->items[i].level == level && strcmp(findings->items[i].code, code) == 0)
            return true;
    return false;
}

static bool names_storer(const struct stack *stack, const char *storer)
{
    for (size_t i = 0; i < stack->count; i++)
        if (rule_is(&stack->rules[i], text("pam_%s.so", storer)) && !stack->rules[i].fixed_result)
            return true;
    return false;
}

static bool can_store_common(const char *storer, bool alone)
{
    struct choices choices = {.used = 0};

    do {
        if (really_stores(storer, alone, LISTED, &choices))
            return true;
    } while (choices_next(&choices));
    return false;
}

static struct prediction observe(const struct stack *stack)
{
    struct prediction seen = {.common_is_stored = false};
    bool strong_is_lost = false, needs_all = false;

    for (size_t i = 0; i < COUNT_OF(storers); i++) {
        bool alone = really_stores(storers[i], true, STRONG, NULL);
        bool stored = alone || really_stores(storers[i], false, STRONG, NULL);

        seen.strong_is_stored |= stored;
        needs_all |= !alone && names_storer(stack, storers[i]);
        strong_is_lost |= !stored && names_storer(stack, storers[i]);
        seen.common_is_stored |= can_store_common(storers[i], true);
    }
    for (size_t i = 0; needs_all && i < COUNT_OF(storers); i++)
        seen.common_is_stored |= can_store_common(storers[i], false);
    seen.strong_is_stored &= !strong_is_lost;
    return seen;
}

/* libpam does not free all of a stack that is malformed. */
EXPORTED const char *leak_suppressions(void) __asm__("__lsan_default_suppressions");
const char *leak_suppressions(void)
{
    return "leak:libpam.so\n";
}

static void load_modules_once(void)
{
    for (const char *const *name = STRINGS("pam_bloompw", "tests/stubs/pam_unix",
                                           "tests/stubs/pam_sss", "tests/stubs/pam_pwquality");
         *name; name++)
        ck_assert_ptr_nonnull(dlopen(text("%s/%s.so", build_directory(), *name), RTLD_NOW));
}

START_TEST(the_doctor_foresees_what_libpam_does)
{
    struct dialect dialect = installed_dialect();
    int seen_with[2][2] = {{0}}, undone_by_ours = 0;

    dialect.confdir = ".";
    state = mix((uint64_t)_i + 1);
    write_usual_files();
    load_modules_once();
    for (int i = 0; i < STACKS_IN_A_ROUND; i++) {
        struct findings findings = {.count = 0};
        struct prediction foreseen = {.common_is_stored = false};
        struct pam_service service;

        write_file("test", 0);
        write_file("other", one_in(4) ? 0 : INCLUDES);
        for (int number = 1; number <= INCLUDES; number++)
            write_file(text("part%d", number), number);
        if (service_read(&service, &dialect, "TEST", &(struct error){.text = ""})) {
            modules_identify(&service, geteuid());
            modules_load(&service, &dialect);
            foreseen = check_flow(&(struct host){.findings = &findings}, "test",
                                  &service.stacks[STACK_PASSWORD]);
            ck_assert((problems_in(&findings) == 0) ==
                      (foreseen.strong_is_stored && !foreseen.common_is_stored &&
                       !foreseen.late_checker &&
                       !has_code(&findings, LEVEL_PROBLEM, "refusal-undone")));
            /* Warnings of other things are no excuse. */
            bool is_told = problems_in(&findings) > 0 ||
                           has_code(&findings, LEVEL_WARNING, "refusal-undone") ||
                           has_code(&findings, LEVEL_WARNING, "stored-on-failure");
            ck_assert_msg(is_told || !can_be_undone(), "stack %d: a refusal can be undone", i);
            undone_by_ours +=
                has_code(&findings, LEVEL_PROBLEM, "refusal-undone") && can_be_undone();
        }

        struct prediction seen = observe(&service.stacks[STACK_PASSWORD]);
        ck_assert_msg(seen.common_is_stored == foreseen.common_is_stored &&
                          seen.strong_is_stored == foreseen.strong_is_stored,
                      "stack %d: libpam stored common %d, strong %d; the doctor said %d, %d", i,
                      seen.common_is_stored, seen.strong_is_stored, foreseen.common_is_stored,
                      foreseen.strong_is_stored);
        seen_with[seen.common_is_stored][seen.strong_is_stored]++;
        service_free(&service);
        findings_free(&findings);
    }
    /* The generator must go on making stacks of every outcome. */
    ck_assert_int_gt(undone_by_ours, 5);
    ck_assert_msg(
        seen_with[0][0] > 50 && seen_with[0][1] > 50 && seen_with[1][1] > 15 && seen_with[1][0] > 2,
        "%d %d %d %d", seen_with[0][0], seen_with[0][1], seen_with[1][0], seen_with[1][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_doctor_foresees_what_libpam_does, 0, ROUNDS);
}
