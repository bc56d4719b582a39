/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * After pam_end(), no form of the password is left in the process. The test itself holds the forms
 * only with every bit inverted: another process works them out.
 */
#include "transaction.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { NEEDLE_BYTES = 8, NEEDLES_MAX = 64, PASSWORD_BYTES = 26 };

static struct {
    uint8_t password[PASSWORD_BYTES + 1];
    size_t count;
    uint8_t needles[NEEDLES_MAX][NEEDLE_BYTES];
} * inverted;

static void add_needle(const void *bytes)
{
    for (size_t i = 0; i < NEEDLE_BYTES; i++)
        inverted->needles[inverted->count][i] = (uint8_t) ~((const uint8_t *)bytes)[i];
    inverted->count++;
}

static void add_key(struct key key)
{
    add_needle(&key.high);
    add_needle(&key.low);
    add_needle(&(uint64_t){__builtin_bswap64(key.high)});
    add_needle(&(uint64_t){__builtin_bswap64(key.low)});
}

static void add_spellings(const char *part)
{
    uint16_t utf16[4];
    uint32_t utf32[2] = {(uint8_t)part[0], (uint8_t)part[1]};

    for (size_t i = 0; i < 4; i++)
        utf16[i] = (uint8_t)part[i];
    add_needle(part);
    add_needle(utf16);
    add_needle(utf32);
}

static void invent_password(bool listed, bool ascii)
{
    char password[PASSWORD_BYTES + 1] = "", folded[PASSWORD_BYTES + 1] = "";

    for (size_t i = 0; i < PASSWORD_BYTES; i++)
        password[i] = (char)((i % 2 ? 'a' : 'A') + (i * i * 7 + i * 3 + i / 3 + 16) % 26);
    if (!ascii) {
        password[16] = '\xC3';
        password[17] = '\xA9';
    }
    for (size_t i = 0; i <= PASSWORD_BYTES; i++) {
        folded[i] = ascii_lower(password[i]);
        inverted->password[i] = (uint8_t)~password[i];
    }
    /* free() overwrites the start of a buffer, so look for its end too. */
    for (size_t at = 0; at < PASSWORD_BYTES; at += PASSWORD_BYTES - NEEDLE_BYTES) {
        add_spellings(password + at);
        add_spellings(folded + at);
    }
    /* The guessing model keeps each letter folded, and beside it as typed. */
    add_needle((uint32_t[]){(uint8_t)folded[20], (uint8_t)password[20]});
    for (enum key_kind kind = KEY_FOLDED; kind <= KEY_NTLM; kind++) {
        add_key(key_of_string(kind, password));
        add_key(key_of_string(kind, folded));
        write_filter(text("f/%d.bloom", kind), kind, 1e-6, STRINGS(listed ? password : LISTED), 9);
    }
}

static void prepare(bool listed, bool ascii)
{
    int status;

    /* A large block would go back to the kernel when freed, wiped or not. */
    ck_assert(mallopt(M_MMAP_THRESHOLD, 16 << 20) && mallopt(M_TRIM_THRESHOLD, 64 << 20));
    inverted =
        mmap(NULL, sizeof *inverted, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    ck_assert(inverted != MAP_FAILED && mkdir("f", 0755) == 0);
    write_text("conf", "debug");
    if (fork() == 0) {
        invent_password(listed, ascii);
        _exit(0);
    }
    ck_assert(wait(&status) > 0 && status == 0);
}

static char *type_password(void)
{
    volatile char *answer = malloc(PASSWORD_BYTES + 1);

    for (size_t i = 0; answer && i <= PASSWORD_BYTES; i++)
        answer[i] = (char)~inverted->password[i];
    return (char *)(uintptr_t)answer; /* NOLINT(performance-no-int-to-ptr): drops volatile */
}

static int needle_at(const volatile uint8_t *bytes)
{
    for (size_t needle = 0; needle < inverted->count; needle++) {
        size_t same = 0;
        while (same < NEEDLE_BYTES && (bytes[same] ^ inverted->needles[needle][same]) == 0xFF)
            same++;
        if (same == NEEDLE_BYTES)
            return (int)needle;
    }
    return -1;
}

/* Returns where a form was found, or "". The log and the dialogue lie in this memory too. */
static const char *search_memory(void)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    const char *found = "";
    char line[512];

    while (maps && !found[0] && fgets(line, sizeof line, maps)) {
        char *rest;
        uintptr_t at = strtoull(line, &rest, 16), end = strtoull(rest + 1, &rest, 16);
        for (; rest[2] == 'w' && !found[0] && at + NEEDLE_BYTES <= end; at++) {
            const uint8_t *bytes = (const uint8_t *)at; /* NOLINT(performance-no-int-to-ptr) */
            if (*bytes != 0 && needle_at(bytes) >= 0)
                found = text("form %d at %p in %s", needle_at(bytes), (const void *)bytes, line);
        }
    }
    ck_assert(maps && fclose(maps) == 0);
    return found;
}

static char *(*typist)(void) = type_password;

/* Runs deep in the stack, so that the search does not overwrite what it looks for. */
static __attribute__((noinline)) int run_deep(int (*steps)(pam_handle_t *, int))
{
    static struct transaction t;
    volatile char gap[64 << 10];

    gap[0] = 0;
    t = (struct transaction){
        .user = "root", .service = "login", .steps = steps, .next_answer = typist};
    return run(&t)->result + gap[0];
}

START_TEST(after_a_change)
{
    bool listed = _i % 2;

    prepare(listed, _i / 2);
    write_stack(STRINGS(our_line("password required", "retry=3")));
    ck_assert_int_eq(run_deep(pam_chauthtok), listed ? PAM_MAXTRIES : PAM_SUCCESS);
    ck_assert_str_eq(search_memory(), "");
}
END_TEST

static char *type_good_ones_first(void)
{
    static int typed;

    return typed++ < 2 ? strdup(STRONG) : type_password();
}

START_TEST(after_another_modules_prompt)
{
    prepare(_i, true);
    write_stack(STRINGS(our_line("password required", "retry=3"),
                        helper_line("password required", "drop ask")));
    typist = type_good_ones_first;
    ck_assert_int_eq(run_deep(pam_chauthtok), _i ? PAM_AUTHTOK_ERR : PAM_SUCCESS);
    ck_assert_str_eq(search_memory(), "");
}
END_TEST

static int search_between_the_steps(pam_handle_t *pamh, int flags)
{
    pam_authenticate(pamh, flags);
    ck_assert_str_eq(search_memory(), "");
    return pam_acct_mgmt(pamh, flags);
}

START_TEST(at_login)
{
    prepare(true, false);
    write_stack(STRINGS(helper_line("auth required", "ask unix"), our_line("auth optional", ""),
                        our_line("account required", ""), our_line("password requisite", ""),
                        helper_line("password required", "current")));
    ck_assert_int_eq(run_deep(search_between_the_steps), PAM_NEW_AUTHTOK_REQD);
    ck_assert_str_eq(search_memory(), "");
}
END_TEST

START_TEST(the_search_finds_a_copy_that_was_only_freed)
{
    prepare(true, true);
    ck_assert_str_eq(search_memory(), "");
    free(type_password());
    assert_contains(search_memory(), "[heap]");
}
END_TEST

void add_tests(TCase *tests)
{
    add_for_choices(tests, after_a_change, 2);
    add_for_choices(tests, after_another_modules_prompt, 1);
    tcase_add_test(tests, at_login);
    tcase_add_test(tests, the_search_finds_a_copy_that_was_only_freed);
}
