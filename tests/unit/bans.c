/* SPDX-License-Identifier: BSD-3-Clause */
/* Bans: against the reference on generated cases, and against what earlier releases enforced. */
#include "ban_reference.h"
#include "judging.h"
#include "synthetic.h"

#include <errno.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <utf8proc.h>

#define EXACT "match=exact", "minlen=0"

static struct policy policy;
static FILE *released;
static const struct account nobody;

/* Each character of an alphabet ends with a "/". The first are for terms, the rest disguises. */
static const struct {
    const char *of_terms, *of_passwords;
} alphabets[] = {
    {"i/l/", "i/l/1/!/|/"},
    {"i/l/1/!/", "i/l/1/!/|/x/"},
    {"a/c/e/m/", "a/c/e/m/4/@/././(/3/ /"},
    {"a/b/2/-/ /;/", "a/A/b/2/-/ /7/;/"},
    {"c/+/#/*/(/)/", "c/t/+/#/*/(/)/-/"},
    {"a/b/'/././_/$/:/|/", "a/b/'/././_/$/ /"},
    {"é/e/İ/ß/s/-/\xCC\x81/", "é/e/E/İ/i/ß/s/5/-/\xCC\x81/"},
    {"а/с/ж/Ꙁ/a/、/，/", "а/с/ж/ꙁ/a/c/4/./"},
    {"가/\xE1\x86\xA8/一/か/\xE3\x82\x99/℡/", "가/각/一/か/が/t/℡/-/"},
    {"t/m/o/™/№/", "t/m/o/n/™/№/0/-/"},
    {"\u05E9/\u05DC/\u05B8/\u0633/\u064E/", "\u05E9/\u05DC/\u05B8/\u0633/\u064E/\u20DD/"},
    {"m/t/v/\u041C/\u03BD/", "m/t/n/v/\u041C/\u0167/\u03BD/\u0436/7/"},
};

static void draw(uint64_t *state, const char *alphabet, uint64_t count, char *out)
{
    const char *starts[16] = {alphabet};
    size_t letters = 0;

    for (const char *at = alphabet; *at; at = strchr(at + 1, '/') + 1)
        starts[letters++] = at;
    for (out += strlen(out); letters > 0 && count > 0; count--) {
        const char *letter = starts[random_below(state, letters)];

        out = mempcpy(out, letter, (size_t)(strchr(letter + 1, '/') - letter));
    }
    *out = '\0';
}

/* Now and then it has the term itself, or is long enough to cross a word of the search's sets. */
static void draw_password(uint64_t *state, const char *alphabet, const char *term, char *out)
{
    uint64_t kind = random_below(state, 8);

    out[0] = '\0';
    if (kind == 0) {
        draw(state, "q/", 50 + random_below(state, 20), out);
        draw(state, alphabet, random_below(state, 24), out);
    } else if (kind == 1) {
        draw(state, alphabet, random_below(state, 2), out);
        snprintf(out + strlen(out), PASSWORD_MAX / 2, "%s", term);
        draw(state, alphabet, random_below(state, 2), out);
    } else if (kind == 2) {
        draw(state, alphabet, 1, out);
        draw(state, "~/", random_below(state, 200), out);
        draw(state, alphabet, 1 + random_below(state, 8), out);
    } else {
        draw(state, alphabet, 1 + random_below(state, 12), out);
    }
}

enum source { WORDS, LINES, BADWORD, USER, USER_ANYWHERE, GECOS_ANYWHERE, SOURCES };

static bool product_bans(enum source source, char *term, const char *password)
{
    struct string_list list = {.items = &term, .count = 1};
    struct policy own = {.settings = {.match = MATCH_EXACT}, .set = policy.set};
    struct account account = {.user = term, .gecos = term};

    if (source == WORDS)
        own.settings.deny_containing = list;
    if (source == LINES)
        own.settings.denied_lines = list;
    if (source == BADWORD)
        own.settings.badwords = list;
    if (source == USER || source == USER_ANYWHERE)
        own.settings.usercheck = source == USER ? NAMES_CHEAP : NAMES_ANYWHERE;
    if (source == GECOS_ANYWHERE)
        own.settings.gecoscheck = NAMES_ANYWHERE;
    return strcmp(reason_under(&own, account, password), "none") != 0;
}

static bool reference_bans(enum source source, const char *term, const char *password)
{
    if (source == WORDS)
        return reference_words_ban(term, password);
    if (source == LINES)
        return reference_lines_ban(term, password);
    if (source == GECOS_ANYWHERE)
        return reference_name_bans(term, 4, 4, password);
    return reference_name_bans(term, source == USER_ANYWHERE ? 3 : 0, 0, password);
}

START_TEST(the_search_agrees_with_the_reference)
{
    enum source source = (enum source)(_i % SOURCES);
    uint64_t state = (uint64_t)_i;
    int banned = 0, passed = 0;

    policy_prepare(&policy, STRINGS(EXACT));
    for (int i = 0; i < 3000; i++) {
        char term[PASSWORD_MAX] = "", password[PASSWORD_MAX];

        draw(&state, alphabets[_i / SOURCES].of_terms, 1 + random_below(&state, 8), term);
        draw_password(&state, alphabets[_i / SOURCES].of_passwords, term, password);
        if (password[strspn(password, " ")] == '\0' || (source == BADWORD && strchr(term, ' ')))
            continue;

        bool expected = reference_bans(source, term, password);
        if (product_bans(source, term, password) != expected)
            ck_abort_msg("\"%s\" %s \"%s\"", term, expected ? "must ban" : "bans", password);
        banned += expected;
        passed += !expected;
    }
    ck_assert_msg(banned > 20 && passed > 20, "%d banned and %d passed", banned, passed);
}
END_TEST

/* Terms that have a letter which the password lacks are left out. That must lose none. */
START_TEST(a_line_bans_itself_whatever_its_characters)
{
    static struct text other;

    policy_prepare(&policy, STRINGS(EXACT));
    for (int32_t point = 0x80; point < 0x20000; point += 1 + (point > 0xAD00) * 16) {
        char term[16] = "zq";

        if (utf8proc_category(point) == UTF8PROC_CATEGORY_CN || !utf8proc_codepoint_valid(point))
            continue;
        text_put(point, term + 2);
        text_normalise(TEXT_FOLDED, term, strlen(term), &other);
        other.bytes[other.size] = '\0';
        if (!product_bans(LINES, term, term) ||
            product_bans(LINES, term, other.bytes) != reference_lines_ban(term, other.bytes))
            ck_abort_msg("U+%04X", (unsigned)point);
    }
}
END_TEST

START_TEST(no_term_crowds_out_another)
{
    const char *terms = "deny_containing=";
    uint64_t state = 20;
    char term[21];

    for (int i = 0; i < 300; i++) {
        random_text(&state, "il", 2, 20, term);
        terms = text("%s%s%c", terms, term, ",;"[i > 20]);
    }
    policy_prepare(&policy, STRINGS(EXACT, terms));
    for (const char *at = strchr(terms, '=') + 1; *at; at += sizeof term) {
        for (size_t i = 0; i < 20; i++)
            term[i] = (char)(random_below(&state, 5) ? "1!|"[random_below(&state, 3)] : at[i]);
        ck_assert_str_eq(reason_under(&policy, nobody, text("Xq7%sRw", term)), "contains");
    }
}
END_TEST

START_TEST(no_term_and_no_name_is_cut_off)
{
    const char *many = "";

    for (int i = 0; i < 400; i++)
        many = text("%sжук%dö%s", many, 1000 + i, (const char *[]){";", "|", "/", ":", "、"}[_i]);
    policy_prepare(&policy, STRINGS(EXACT, text("deny_containing=%s", many)));
    for (int i = 0; i < 400; i++)
        ck_assert_str_eq(reason_under(&policy, nobody, text("Xqжук%dövt", 1000 + i)), "contains");
    policy_prepare(&policy, STRINGS(EXACT, "gecoscheck=anywhere"));
    many = text("%s Zolmquist", many);
    ck_assert_str_eq(reason_under(&policy, (struct account){.gecos = many}, "7zolmquist7"),
                     "gecos");
    ck_assert_str_eq(reason_under(&policy, (struct account){.user = many}, "zolmquist"), "user");
}
END_TEST

/* The columns are the option, the account's name, its GECOS, the password and the reason. */
START_TEST(no_release_bans_less)
{
    char line[1024];
    int rows = 0;

    ck_assert_msg(released, "run this from the top of the source tree");
    while (fgets(line, sizeof line, released)) {
        char *rest = line;
        const char *option = strsep(&rest, "\t"), *user = strsep(&rest, "\t");
        const char *gecos = strsep(&rest, "\t"), *password = strsep(&rest, "\t");
        const char *reason = strsep(&rest, "\t\n");

        if (line[0] == '#')
            continue;
        if (strncmp(option, "line=", 5) == 0) {
            write_text("terms", option + 5);
            option = text("deny_containing_file=%s", here("terms"));
        }
        policy_prepare(&policy, STRINGS(EXACT, option));

        const char *given =
            reason_under(&policy, (struct account){.user = user, .gecos = gecos}, password);
        ck_assert_msg(strcmp(given, reason) == 0, "%s: \"%s\" gave %s", option, password, given);
        rows++;
    }
    ck_assert_int_gt(rows, 100);
}
END_TEST

/* Each file of terms has a zero byte. Its first character need not tell the order of the bytes. */
START_TEST(utf16_without_a_mark_is_read_or_is_a_fault)
{
    static const uint16_t *const firsts[] = {u"一郎", u"가람", u"刀", u"Ab", u"山田", u"Жук"};
    static const uint16_t *const rests[] = {u"", u"\n", u"\r\nacme", u" acme", u"\r一二"};
    static const char *const terms[] = {"一郎", "가람", "刀", "ab", "山田", "жук"};
    int read = 0;

    for (size_t i = 0; i < COUNT_OF(firsts) * COUNT_OF(rests); i++) {
        const uint16_t *parts[] = {firsts[i / COUNT_OF(rests)], rests[i % COUNT_OF(rests)]};
        uint8_t bytes[64];
        size_t size = 0;

        for (size_t part = 0; part < 2; part++)
            for (const uint16_t *unit = parts[part]; *unit; unit++, size += 2)
                bytes[size + (size_t)_i] = (uint8_t)*unit,
                             bytes[size + !_i] = (uint8_t)(*unit >> 8);
        if (!memchr(bytes, 0, size))
            continue;
        write_bytes("terms", bytes, size);
        policy_prepare(&policy, STRINGS(EXACT, text("deny_containing_file=%s", here("terms"))));
        if (policy.settings.fault.kind == FAULT_NOT_TEXT)
            continue;
        ck_assert_str_eq(
            reason_under(&policy, nobody, text("7%s acme", terms[i / COUNT_OF(rests)])),
            "contains");
        ck_assert_str_eq(reason_under(&policy, nobody, "Nothing of it"), "none");
        read++;
    }
    ck_assert_int_ge(read, 16);
    write_bytes("terms", "\xFF\xFEh\0p\0\n\0zolmquist\n", 18);
    policy_prepare(&policy, STRINGS(text("deny_containing_file=%s", here("terms"))));
    ck_assert_int_eq(policy.settings.fault.kind, FAULT_NOT_TEXT);
}
END_TEST

static struct verdict verdict_for(struct account account, const char *password)
{
    struct verdict verdict;

    judge_here(
        &policy.settings, &policy.set,
        (struct question){.password = password, .size = strlen(password), .account = account},
        &verdict);
    return verdict;
}

static long peak_kibibytes(void)
{
    struct rusage usage;

    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

/* These names have as many parts as can be, and the password may hold every one. */
START_TEST(names_have_one_limit)
{
    static char gecos[NAMES_BYTES_MAX + 1];
    char password[PASSWORD_MAX + 1];
    uint64_t state = 64;

    policy_prepare(&policy, STRINGS("gecoscheck=1"));
    random_text(&state, "oizeasgtblch", 12, NAMES_BYTES_MAX - 4, gecos);
    for (size_t i = 40; i < NAMES_BYTES_MAX - 4; i += 41)
        gecos[i] = ',';
    random_text(&state, "0123456789(#", 12, PASSWORD_MAX, password);

    long before = peak_kibibytes();
    ck_assert_int_eq(verdict_for((struct account){"anna", gecos, NULL, NULL}, password).fault.kind,
                     FAULT_NONE);
    ck_assert_int_lt(peak_kibibytes() - before, 16 << 10);

    struct verdict verdict = verdict_for((struct account){"annika", gecos, NULL, NULL}, "Annika77");
    ck_assert(verdict.fault.kind == FAULT_NAMES && verdict.reason == REASON_USER);
}
END_TEST

/* The account database is down. */
int getpwnam_r(const char *name, struct passwd *entry, char *buffer, size_t size,
               struct passwd **found)
{
    (void)name, (void)entry, (void)buffer, (void)size;
    *found = NULL;
    return EIO;
}

START_TEST(a_ban_on_the_full_name_does_not_lapse)
{
    policy_prepare(&policy, STRINGS(_i ? "gecoscheck=anywhere" : "gecoscheck=1"));
    ck_assert_int_eq(verdict_for((struct account){.user = "anna"}, "kV8#qzXr2mT-pw").fault.kind,
                     _i ? FAULT_SYSTEM : FAULT_NONE);
}
END_TEST

void add_tests(TCase *tests)
{
    released = fopen("tests/unit/released-bans.tsv", "r");
    tcase_add_test(tests, no_release_bans_less);
    tcase_add_loop_test(tests, the_search_agrees_with_the_reference, 0,
                        SOURCES * COUNT_OF(alphabets));
    tcase_add_test(tests, a_line_bans_itself_whatever_its_characters);
    tcase_add_test(tests, no_term_crowds_out_another);
    tcase_add_loop_test(tests, no_term_and_no_name_is_cut_off, 0, 5);
    add_for_choices(tests, utf16_without_a_mark_is_read_or_is_a_fault, 1);
    tcase_add_test(tests, names_have_one_limit);
    add_for_choices(tests, a_ban_on_the_full_name_does_not_lapse, 1);
}
