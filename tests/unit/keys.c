/* SPDX-License-Identifier: BSD-3-Clause */
/* Unicode forms and digests. */
#include "lists/encoding/folds.h"
#include "lists/format/line_parsers.h"
#include "lists/format/plan.h"
#include "lists/tuned/tuned.h"
#include "suite.h"
#include "synthetic.h"

#include <stdio.h>

static struct text result, room;

static const char *normalised(enum text_form form, const char *string)
{
    text_normalise(form, string, strlen(string), &result);
    return text("%.*s", (int)result.size, result.bytes);
}

START_TEST(folding)
{
    static const char *const pairs[][2] = {
        {" \tPass Word\r\n", "pass word"},
        {"STRAẞE", "strasse"},
        {"Cafe\xCC\x81", "café"},
        {"CAF\xC9", "café"}, /* Windows-1252 */
        {"\x80\x81", "€\xC2\x81"},
        {"ｐａｓｓ①", "pass1"},
        {"pa\xE2\x80\x8Bss\xC2\xAD", "pass"}, /* ignorable code points */
        {"\xC2\xA0ΟΔΟΣ", "οδοσ"},
        {"\xED\xA0\x80x", "í €x"}, /* a surrogate is not UTF-8 */
    };

    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        ck_assert_str_eq(normalised(TEXT_FOLDED, pairs[i][0]), pairs[i][1]);
    ck_assert_str_eq(normalised(TEXT_NFC, "E\xCC\x81 "), "É ");
    ck_assert_str_eq(normalised(TEXT_NFD, "\xC9"), "E\xCC\x81");
}
END_TEST

/* A result that did not fit would be empty, and all such passwords would share one key. */
START_TEST(the_longest_password_of_any_character_fits)
{
    for (int32_t point = 0x80; point < 0x30000; point++) {
        char password[PASSWORD_MAX];
        size_t unit = text_put(point, password), size = unit;

        text_normalise(TEXT_FOLDED, password, unit, &result);
        if (result.size < 2 * unit)
            continue;
        for (; size + unit <= PASSWORD_MAX; size += unit)
            memcpy(password + size, password, unit);
        text_normalise(TEXT_FOLDED, password, size, &result);
        ck_assert_uint_gt(result.size, size);
    }
}
END_TEST

START_TEST(known_digests)
{
    ck_assert(key_equal(key_of_string(KEY_SHA1, "password"),
                        (struct key){0x5BAA61E4C9B93F3F, 0x0682250B6CF8331B}));
    ck_assert(key_equal(key_of_string(KEY_NTLM, "password"),
                        (struct key){0x8846F7EAEE8FB117, 0xAD06BDD830B7586C}));
    ck_assert(
        key_equal(key_of_string(KEY_FOLDED, " PassWord "), key_of_string(KEY_SHA1, "password")));
    ck_assert(key_equal(key_of_string(KEY_NTLM, "caf\xE9"), key_of_string(KEY_NTLM, "café")));
}
END_TEST

START_TEST(tuned_sha1_is_nettles)
{
    char bytes[128];
    uint64_t state = 1;

    for (size_t round = 0; round < 1000; round++) {
        struct key keys[40];
        struct sha1_job jobs[COUNT_OF(keys)];
        size_t count = 1 + round % COUNT_OF(keys), longest = 1 + round % TUNED_SHA1_MAX;
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (char)('!' + random_below(&state, 94));
        for (size_t i = 0; i < count; i++)
            jobs[i] = (struct sha1_job){
                .bytes = bytes + i, .size = 1 + random_below(&state, longest), .key = &keys[i]};
        sha1_kernel *kernel = TUNED(tuned_sha1((unsigned)_i));
        ck_assert(kernel != NULL);
        kernel(jobs, count, round % 3 == 0);
        for (size_t i = 0; i < count; i++)
            ck_assert(key_equal(keys[i], key_of(round % 3 == 0 ? KEY_FOLDED : KEY_SHA1,
                                                jobs[i].bytes, jobs[i].size, &room)));
    }
}
END_TEST

START_TEST(tuned_hex_judges_every_byte_at_every_place_alike)
{
    enum key_kind kind = _i ? KEY_SHA1 : KEY_NTLM;
    size_t size = _i ? 40 : 32;

    for (size_t at = 0; at < size * 256; at++) {
        char line[] = "0123456789abcdefABCDEF0123456789fedcba98";
        struct key keys[2];
        uint64_t count;
        line[at / 256] = (char)(at % 256);
        for (int portable = 0; portable <= 1; portable++) {
            portable_code_only = portable;
            ck_assert(parse_hash_line((struct span){line, size}, kind, "", &keys[portable],
                                      &count) == (hex_value(line[at / 256]) >= 0));
        }
        ck_assert(hex_value(line[at / 256]) < 0 || key_equal(keys[0], keys[1]));
    }
}
END_TEST

/* Every pair of characters that it could take, and some beyond. */
START_TEST(folding_by_character_is_folding)
{
    static struct known_folds known;
    static struct text quick, reference;
    size_t taken = 0;

    for (int32_t first = 1; first < 0x820; first++) {
        for (int32_t second = 1 + _i; second < 0x820; second += 4) {
            char bytes[8];
            size_t size = text_put(first, bytes);

            size += text_put(second, bytes + size);
            if (!fold_by_character(&known, span_of(bytes, size), &quick))
                continue;
            taken++;
            text_normalise(TEXT_FOLDED, bytes, size, &reference);
            if (quick.size != reference.size ||
                memcmp(quick.bytes, reference.bytes, quick.size) != 0)
                ck_abort_msg("U+%04X U+%04X", (unsigned)first, (unsigned)second);
        }
    }
    ck_assert_uint_gt(taken, 500000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, folding_by_character_is_folding, 0, 4);
    tcase_add_test(tests, folding);
    tcase_add_test(tests, the_longest_password_of_any_character_fits);
    tcase_add_test(tests, known_digests);
    add_for_choices(tests, tuned_hex_judges_every_byte_at_every_place_alike, 1);

    int kernels = 0;
    while (TUNED(tuned_sha1((unsigned)kernels)))
        kernels++;
    tcase_add_loop_test(tests, tuned_sha1_is_nettles, 0, kernels);
    if (kernels < 3)
        printf("skipped %d of 3 SHA-1 kernels: this processor lacks their instructions\n",
               3 - kernels);
}
