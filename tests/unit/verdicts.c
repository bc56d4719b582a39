/* SPDX-License-Identifier: BSD-3-Clause */
/* What the model refuses, for which reason, and what it leaves alone. */
#include "policy/checks.h"
#include "policy/messages.h"
#include "suite.h"
#include "synthetic.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const words[] = {
    "password",   "secret",  "monkey",    "dragon",        "lilies", "love",
    "café crème", "blue",    "gravel",    "tulip",         "orbit",  "violin",
    "пароль",     "naïveté", "sunflower", "thrandovikson", NULL,
};
static const struct account account = {.user = "jkowalski",
                                       .gecos = "Halina Kowalska-Berg,Room 12,,",
                                       .host = "thunderbox.example.org",
                                       .old_password = "OldSecret7"};
static const char *conf = "";
static struct settings settings;
static struct filterset set;

static void prepare(enum key_kind kind, double rate, const char *option)
{
    const char *argv[] = {text("filter=%s", here("f")), text("conf=%s", here("conf")),
                          "badwords=widgetron, acmecorp", "model=none", option};

    filterset_close(&set);
    settings_free(&settings);
    write_text("conf", conf);
    write_filter("f", kind, rate, words, 100000);
    settings_load(&settings, &(struct settings_source){
                                 .argc = option ? 5 : 4, .argv = argv, .trust.owner = geteuid()});
    filterset_open(&set, &settings);
    /* So that its lookups can be counted as reads. */
    image_free(&set.first->filter.image);
    set.first->filter.fd = open("f", O_RDONLY);
}

static const char *reason_for(const char *password)
{
    struct verdict verdict;

    judge(&settings, &set,
          &(struct question){.password = password, .size = strlen(password), .account = account},
          &verdict);
    ck_assert_int_eq(verdict.fault.kind, FAULT_NONE);
    return reason_name(verdict.reason);
}

static void expect(const char *reason, const char *const *passwords)
{
    for (; *passwords; passwords++)
        ck_assert_msg(strcmp(reason_for(*passwords), reason) == 0, "%s gave %s, not %s", *passwords,
                      reason_for(*passwords), reason);
}

START_TEST(disguises)
{
    prepare(KEY_FOLDED, 1e-6, NULL);
    expect("listed", STRINGS("password", "PassWord", " password ", "        ", "Café Crème",
                             "cafe\xCC\x81 cre\xCC\x80me", "caf\xE9 cr\xE8me"));
    expect("disguised", STRINGS("P@ssw0rd2026!", "$unflower1", "sunflower$", "1i1ies77", "l1l1es77",
                                "drowssap", "!!Monkey99", "dragon24121987", "Dragon1987-12-24",
                                "m-o-n-k-e-y", "pässwörd1", "ПАРОЛЬ2024", "sunflower\xFF"));
    expect("joined", STRINGS("monkeydragon", "Blue_Monkey7", "love.dragon"));
}
END_TEST

START_TEST(patterns)
{
    prepare(KEY_FOLDED, 1e-6, NULL);
    expect("repeat", STRINGS("monkeymonkeymonkey", "xq7xq7xq7xq7", "zzzzzzzzzzzzzzzzzzzzzzzz"));
    expect("sequence",
           STRINGS("abcdefghijk", "zyxwvutsr", "a1b2c3d4e5", "Aa1!Bb2@Cc3#", "mmmnnnoooppp"));
    expect("keyboard", STRINGS("qwertyuiop", "1qaz2wsx3edc", "ZAQ!xsw2", "1qaz!QAZ2wsx@WSX",
                               "azertyuiop", "qsdfghjklm", "qwertzuiopü", "yxcvbnm,.-"));
    expect("date", STRINGS("24121987", "1987-12-24", "12/24/1987"));
}
END_TEST

START_TEST(names_and_the_old_password)
{
    prepare(KEY_FOLDED, 1e-6, NULL);
    expect("user", STRINGS("jkowalski", "JKowalski2026!", "ikslawokj", "jk0w4lsk1"));
    expect("gecos", STRINGS("Halina1987", "kowalska#1", "HalinaBerg"));
    expect("host", STRINGS("thunderbox1", "Thund3rb0x!"));
    expect("badword", STRINGS("Widgetron2026", "@cmecorp"));
    expect("old", STRINGS("OldSecret7", "OldSecret8", "oldsecret7!", "7terceSdlO"));
}
END_TEST

START_TEST(containing_a_word_is_no_fault)
{
    prepare(KEY_FOLDED, 1e-6, NULL);
    expect("none",
           STRINGS("gravel tulip orbit violin", "graveltuliporbitviolin", "kV8#qz-password-Xr2mT",
                   "jkowalski eats Plinth wyverns", "雨の日曜日に傘を買った"));
}
END_TEST

static const struct {
    const char *alphabet;
    size_t size;
} random_kinds[] = {
    {.alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", .size = 12},
    {.alphabet = "abcdefghijklmnopqrstuvwxyz", .size = 14},
    {.alphabet = "0123456789abcdef", .size = 32},
    {.alphabet = "0123456789", .size = 20},
};

START_TEST(random_passwords_pass)
{
    uint64_t state = 1;
    char password[40];

    prepare(KEY_FOLDED, 1e-6, NULL);
    for (int i = 0; i < 1000; i++) {
        random_text(&state, random_kinds[_i].alphabet, strlen(random_kinds[_i].alphabet),
                    random_kinds[_i].size, password);
        expect("none", STRINGS(password));
    }
}
END_TEST

START_TEST(length_is_in_code_points)
{
    prepare(KEY_FOLDED, 1e-6, "match=exact");
    expect("short", STRINGS("", "kV8#qzX", "ééééééé", "kV8#qze\xCC\x81"));
    expect("none", STRINGS("kV8#qzXr", "éééééééé", text("%0512d", 7)));
    expect("long", STRINGS(text("%0513d", 7)));
}
END_TEST

static const char *const option_cases[][3] = {
    {"match=exact", "P@ssw0rd2026!", "none"},
    {"match=exact", "PASSWORD", "listed"},
    {"match=exact", "JKowalski", "user"},
    {"usercheck=0", "JKowalski2026!", "gecos"},
    {"usercheck=anywhere", "kV8#qz-JK0walski-Xr2mT", "user"},
    {"usercheck=anywhere", "kV8#qz-Halina-Xr2mT", "none"},
    {"gecoscheck=anywhere", "kV8#qz-anilah-Xr2mT", "gecos"},
    {"gecoscheck=0", "Halina-Berg1", "none"},
    {"minbits=20", "P@ssw0rd2026!", "none"},
    {"minbits=100", "gravel tulip orbit violin", "joined"},
    {"minbits=128", "kV8#qzXr2mT-pw", "guessable"},
    {"minlen=15", "kV8#qzXr2mT-pw", "short"},
};

START_TEST(options)
{
    prepare(KEY_FOLDED, 1e-6, option_cases[_i][0]);
    expect(option_cases[_i][2], STRINGS(option_cases[_i][1]));
}
END_TEST

static long reads_so_far(void)
{
    char report[512] = "";
    int fd = open("/proc/self/io", O_RDONLY);

    ck_assert(read(fd, report, sizeof report - 1) > 0 && close(fd) == 0);
    return strtol(strstr(report, "syscr:") + 6, NULL, 10);
}

static long reads_for(const char *password)
{
    reason_for(password); /* anything that is loaded on first use */

    long before = reads_so_far();
    reason_for(password);
    return reads_so_far() - before - 1;
}

START_TEST(a_loose_filter_is_asked_once)
{
    prepare(KEY_FOLDED, 0.02, NULL);
    expect("listed", STRINGS("Password"));
    expect("none", STRINGS("Sunflower2026!"));
    ck_assert_int_eq(reads_for("Sunflower2026!"), 1);
}
END_TEST

START_TEST(a_hashed_filter_is_asked_a_few_times)
{
    prepare(_i ? KEY_SHA1 : KEY_NTLM, 1e-6, NULL);
    expect("listed", STRINGS("password", "cafe\xCC\x81 cre\xCC\x80me", "caf\xE9 cr\xE8me"));
    expect("disguised", STRINGS("PASSWORD", "sunflower2026", "!Sunflower1", "Nai\xCC\x88veté99"));
    ck_assert_int_eq(reads_for("password"), 1);
    ck_assert_int_le(reads_for("12Gravé-tulip-e\xCC\x81-0rbit!!"), 6);
}
END_TEST

START_TEST(spellings_agree_and_probes_are_bounded)
{
    static const char *const parts[] = {"é", "ñ", "Å", "한", "1", "!", "love", "ü", "x", "ß"};
    static struct text nfd;
    uint64_t state = 3;

    prepare(KEY_FOLDED, 1e-6, NULL);
    for (int i = 0; i < 300; i++) {
        const char *password = "";
        for (uint64_t count = 3 + random_below(&state, 8); count > 0; count--)
            password = text("%s%s", password, parts[random_below(&state, COUNT_OF(parts))]);
        text_normalise(TEXT_NFD, password, strlen(password), &nfd);
        expect(reason_for(password), STRINGS(text("%.*s", (int)nfd.size, nfd.bytes)));
        ck_assert_int_le(reads_for(password), 1 + PROBES_MAX + (long)(nfd.size * nfd.size / 2));
    }
}
END_TEST

START_TEST(a_denied_word_may_appear_nowhere)
{
    conf = "deny_containing = Zorvex, hq\ndeny_containing = müller b2b-shop";
    prepare(KEY_FOLDED, 1e-6, _i ? "match=exact" : "match=variants");
    for (const char *const *word = STRINGS("zorvex", "ZORVEX", "z0rv3x", "xevroz", "X3vr0Z", "HQ",
                                           "Müller", "mu11er", "B2B-Shop");
         *word; word++)
        expect("contains",
               STRINGS(text("%s kV8=qzXr2mT-pw", *word), text("kV8=qz%sXr2mT-pw", *word),
                       text("kV8=qzXr2mT-pw%s", *word)));
    expect("none", STRINGS("kV8=qz-zorve-Yr2mT", "kV8=qz-shop-Xr2mT"));
}
END_TEST

static const char *const ways_to_write[] = {
    "zolmquist",
    "Zolm-Quist",
    "*zolmquist*",
    "“zolmquist”",
    "thrandovik;zolmquist",
    "\"zolmquist\" \"thrandovik\"",
    "['zolmquist', 'thrandovik']",
    "Zölmquïst",
    "thrandovik|zolmquist",
};

START_TEST(a_term_is_its_letters_and_digits)
{
    conf = text("deny_containing = %s\ndeny_containing = istanbul c++", ways_to_write[_i]);
    prepare(KEY_FOLDED, 1e-6, NULL);
    expect("contains", STRINGS("zolmquist-purple-otter-lamp", "Zolm.Quist#Jq7x",
                               "gravel zolm quist tundra pixel", "vK8#z1o1l1m1q1u1i1s1t1",
                               "vK8#pq-İSTANBUL-Zr41", "vK8#pq-C++-Zr41"));
    expect("none", STRINGS("vK8#pq-C+-Zr41c", "gravel zolm tundra quist pixel"));
}
END_TEST

START_TEST(terms_from_a_file)
{
    write_bytes("terms",
                "\xFF\xFER\0e\0d\0 \0O\0a\0k\0 \0#\0 \0x\0\r\0\n\0\x16\x04\x43\x04\x3A\x04", 32);
    prepare(KEY_FOLDED, 1e-6, text("deny_containing_file=%s", here("terms")));
    expect("contains", STRINGS("kV8#qz-r3d_OAK-Xr2mT", "kV8#qzredoakXr2mT", "kV8#qz-ЖУК-Xr2mT"));
    expect("none", STRINGS("kV8#qz-red-Xr2mT-oak"));
    /* Not UTF-8, though it begins like that. */
    write_bytes("terms", "r\xCE\x9F\xCEr", 5);
    prepare(KEY_FOLDED, 1e-6, text("deny_containing_file=%s", here("terms")));
    expect("contains", STRINGS("kV8#qz-r\xCE\x9F\xCEr-Xr2mT"));
    settings_free(&settings);
    settings_load(&settings,
                  &(struct settings_source){.argc = 2,
                                            .argv = STRINGS(text("conf=%s", here("conf")),
                                                            "deny_containing_file=/absent"),
                                            .trust.owner = geteuid()});
    ck_assert_str_eq(settings.fault.path, "/absent");
}
END_TEST

/* One of the ways in which people disguise a word, chosen by chance. */
static const char *disguise(const char *word, uint64_t *state)
{
    static const char plain[] = "aeios", odd[] = "4310$", gaps[] = "-._ 1";
    uint64_t way = random_below(state, 6), chosen = random_below(state, 5);
    size_t size = strlen(word);
    const char *result = "";

    for (size_t i = 0; i < size; i++) {
        char c = word[way == 0 ? size - 1 - i : i];
        const char *like = way == 1 ? strchr(plain, c) : NULL;

        result = text("%s%c", result,
                      like                ? odd[like - plain]
                      : way == 2 && i % 2 ? c - 'a' + 'A'
                                          : c);
        if (way == 3 && i + 1 < size)
            result = text("%s%c", result, gaps[chosen]);
        if (way == 4 || (way == 5 && i == chosen))
            result = text("%s%c", result, c);
    }
    return result;
}

START_TEST(every_kind_of_word_is_seen_through_every_disguise)
{
    static const char *const known[][2] = {
        {"sunflower", "disguised"}, {"thrandovikson", "disguised"}, {"widgetron", "badword"},
        {"jkowalski", "user"},      {"thunderbox", "host"},         {"zolmquist", "contains"}};
    uint64_t state = 27;

    conf = "deny_containing = zolmquist";
    prepare(KEY_FOLDED, 1e-6, NULL);
    for (size_t i = 0; i < 500; i++)
        expect(known[i % COUNT_OF(known)][1],
               STRINGS(text("%s!", disguise(known[i % COUNT_OF(known)][0], &state))));
    for (int i = 0; i < 200; i++) {
        char before[8], after[8];

        random_text(&state, "bcdfgBCDFG29#%", 14, 7, before);
        random_text(&state, "bcdfgBCDFG29#%", 14, 7, after);
        expect("contains", STRINGS(text("%s%s%s", before, disguise("zolmquist", &state), after)));
        ck_assert_str_ne(reason_for(text("%szolm%squist", before, after)), "contains");
    }
}
END_TEST

/* Each twin of a Latin letter and each accent doubles the readings, until the limits are met. */
START_TEST(no_limit_drops_an_entry_as_it_was_typed)
{
    static const char *const letters[] = {"а", "е", "о", "р", "с", "х", "é", "ü", "ế", "1", "к"};
    const char *entries[41] = {"красноярскэнергосбыт"};
    uint64_t state = 4;

    for (size_t i = 1; i < COUNT_OF(entries) - 1; i++) {
        entries[i] = "я";
        for (uint64_t count = 12 + random_below(&state, ENTRY_MAX - 12); count > 0; count--)
            entries[i] = text("%s%s", entries[i], letters[random_below(&state, COUNT_OF(letters))]);
    }
    prepare(KEY_FOLDED, 1e-6, text("filter=%s", here("site")));
    write_filter("site", KEY_FOLDED, 1e-9, entries, 0);
    filterset_close(&set);
    filterset_open(&set, &settings);
    for (const char *const *entry = entries; *entry; entry++)
        for (const char *const *password =
                 STRINGS(text("%s!", *entry), text("%s-2031!", *entry), text("7#%s", *entry));
             *password; password++)
            ck_assert_msg(strcmp(reason_for(*password), "none") != 0, "%s passes", *password);
}
END_TEST

START_TEST(a_short_word_of_the_site_is_cheap)
{
    prepare(KEY_FOLDED, 1e-6, "badwords=AT&T IKQ");
    expect("badword", STRINGS("AT&T1987xq", "1KQ#24106x"));
}
END_TEST

/* The names in front use up the effort that a search may spend on disguises. */
START_TEST(no_limit_drops_a_name_as_it_was_typed)
{
    const char *names = "badwords=", *padding = "";
    uint64_t state = 9;
    char name[31];

    for (int i = 0; i < 300; i++) {
        random_text(&state, "il", 2, 30, name);
        names = text("%s%s,", names, name);
        padding = text("%s!", padding);
    }
    prepare(KEY_FOLDED, 1e-6, text("%sZolmquist-Thrandov", names));
    ck_assert_str_ne(reason_for(text("%sZolmquist-Thrandov", padding)), "none");
}
END_TEST

START_TEST(a_part_of_a_name_is_cheap)
{
    prepare(KEY_FOLDED, 1e-6, "gecoscheck=0");
    expect("user", STRINGS("Kowalski2027!", "AlskiJkow"));
}
END_TEST

START_TEST(a_strange_header_below_a_section_tightens_the_rule_for_everyone)
{
    conf = "[group root]\nminlen = 9\n[staff]\nminlen = 20\nminbits = 1\n";
    prepare(KEY_FOLDED, 1e-6, NULL);
    ck_assert(settings.minlen == 20 && settings.minbits == 48);
}
END_TEST

START_TEST(the_number_of_filters_does_not_weaken_the_check)
{
    const char *argv[] = {text("filter=%s", here(".")), text("conf=%s", here("conf")),
                          "model=none"};

    write_text("conf", "");
    write_filter("a.bloom", KEY_FOLDED, 1e-6, words, 0);
    for (int i = 0; i < 200; i++)
        write_filter(text("b%d.bloom", i), KEY_FOLDED, 1e-9, STRINGS("filler"), 0);
    settings_load(&settings,
                  &(struct settings_source){.argc = 3, .argv = argv, .trust.owner = geteuid()});
    filterset_open(&set, &settings);
    expect("disguised", STRINGS("2026!$unfl0wer", "!!Monkey99", "dragon24121987"));
}
END_TEST

START_TEST(each_reason_has_its_own_words)
{
    char a[MESSAGE_MAX], b[MESSAGE_MAX];

    for (enum reason first = REASON_SHORT; first < REASONS; first++)
        for (enum reason second = REASON_NONE; second < first; second++)
            ck_assert_str_ne(reason_text(&(struct verdict){.reason = first}, &settings, a),
                             reason_text(&(struct verdict){.reason = second}, &settings, b));
}
END_TEST

/* What the password dialogs of MATE and GNOME make of passwd's output: the first word that fits. */
static const char *dialogs_keyword(const char *output)
{
    static const char *const keywords[] = {"recovered", "short", "longer",  "palindrome", "simple",
                                           "similar",   "case",  "wrapped", "unchanged",  "match"};

    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (strstr(output, keywords[i]))
            return keywords[i];
    return "";
}

START_TEST(a_desktop_dialog_shows_a_true_reason)
{
    char lines[MESSAGE_MAX];

    /* GNOME's dialog decides on 64 bytes, of which the first may be the end of the prompt's line.
     */
    for (enum reason reason = REASON_SHORT; reason < REASONS; reason++) {
        const char *output =
            text("\nBAD PASSWORD: %s",
                 refusal_lines(&(struct verdict){.reason = reason}, &settings, true, lines));
        const char *wanted = reason == REASON_SHORT || reason == REASON_LENGTH ? "short"
                             : reason == REASON_LONG                           ? "recovered"
                             : reason == REASON_OLD                            ? "similar"
                                                                               : "simple";

        ck_assert_str_eq(dialogs_keyword(output), wanted);
        ck_assert_str_eq(dialogs_keyword(text("%.64s", output)), wanted);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, disguises);
    tcase_add_test(tests, patterns);
    tcase_add_test(tests, names_and_the_old_password);
    tcase_add_test(tests, containing_a_word_is_no_fault);
    add_for_each(tests, random_passwords_pass, random_kinds);
    tcase_add_test(tests, length_is_in_code_points);
    add_for_each(tests, options, option_cases);
    tcase_add_test(tests, a_loose_filter_is_asked_once);
    add_for_choices(tests, a_hashed_filter_is_asked_a_few_times, 1);
    tcase_add_test(tests, spellings_agree_and_probes_are_bounded);
    tcase_add_test(tests, a_desktop_dialog_shows_a_true_reason);
    add_for_choices(tests, a_denied_word_may_appear_nowhere, 1);
    add_for_each(tests, a_term_is_its_letters_and_digits, ways_to_write);
    tcase_add_test(tests, terms_from_a_file);
    tcase_add_test(tests, every_kind_of_word_is_seen_through_every_disguise);
    tcase_add_test(tests, no_limit_drops_an_entry_as_it_was_typed);
    tcase_add_test(tests, no_limit_drops_a_name_as_it_was_typed);
    tcase_add_test(tests, a_short_word_of_the_site_is_cheap);
    tcase_add_test(tests, a_part_of_a_name_is_cheap);
    tcase_add_test(tests, a_strange_header_below_a_section_tightens_the_rule_for_everyone);
    tcase_add_test(tests, the_number_of_filters_does_not_weaken_the_check);
    tcase_add_test(tests, each_reason_has_its_own_words);
}
