/* SPDX-License-Identifier: BSD-3-Clause */
/* Options from the PAM line and from the configuration file. */
#include "policy/messages.h"
#include "suite.h"

#include <errno.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

static struct settings settings;
static const char *complaints, *user;

static void collect(void *context, const struct setting *setting)
{
    char line[MESSAGE_MAX];

    (void)context;
    complaints = text("%s%s\n", complaints, ignored_text(setting, line));
}

static void load(const char *const *options)
{
    const char *argv[16] = {text("conf=%s", here("conf"))};
    int argc = 1;

    while (*options)
        argv[argc++] = *options++;
    complaints = "";
    settings_free(&settings);
    settings_load(&settings, &(struct settings_source){.argc = argc,
                                                       .argv = argv,
                                                       .trust.owner = geteuid(),
                                                       .user = user,
                                                       .ignored = collect});
}

START_TEST(defaults)
{
    write_text("conf", "");
    load(STRINGS(NULL));
    ck_assert(settings.match == MATCH_VARIANTS && settings.on_error == ON_ERROR_DENY);
    ck_assert(settings.minlen == 8 && settings.retry == 1 && settings.filters.count == 0);
    ck_assert(settings.enforcing && settings.usercheck && settings.gecoscheck);
    ck_assert(!settings.enforce_for_root && !settings.local_users_only && !settings.use_authtok);
}
END_TEST

START_TEST(the_line_wins)
{
    write_text("conf", "minlen = 12\nretry = 4\nfilter = /a\nfilter = /b\nbadwords = x\ndebug");
    load(STRINGS("minlen=9", "filter=/c", "filter=/d", "debug=off"));
    ck_assert(settings.minlen == 9 && settings.retry == 4 && !settings.debug);
    ck_assert_uint_eq(settings.filters.count, 2);
    ck_assert_str_eq(settings.filters.items[0], "/c");
    ck_assert_str_eq(settings.badwords.items[0], "x");
}
END_TEST

static const char *const spellings[] = {
    "minlen=12\nmatch=exact\nbadwords=a#b 😀\n",
    "\xEF\xBB\xBFMinLen\t=  12\r\n\r\nMATCH = Exact # why\r\nbadwords = \"a#b 😀\"\r\n",
    "# note\r  minlen 12\r\xEF\xBB\xBFmatch\xC2\xA0= exact \rbadwords = 'a#b 😀'",
};

static void assert_read_right(void)
{
    load(STRINGS(NULL));
    ck_assert_str_eq(complaints, "");
    ck_assert(settings.fault.kind == FAULT_NONE);
    ck_assert(settings.minlen == 12 && settings.match == MATCH_EXACT);
    ck_assert_str_eq(settings.badwords.items[0], "a#b 😀");
}

START_TEST(files_as_editors_save_them)
{
    write_text("conf", spellings[_i]);
    assert_read_right();
}
END_TEST

START_TEST(utf16_in_either_order_with_or_without_a_mark)
{
    static const uint16_t units[] = u"\uFEFFminlen=12\r\nmatch=exact\r\nbadwords=a#b 😀";
    uint8_t bytes[sizeof units];
    size_t size = 0;

    for (size_t i = (size_t)_i / 2; units[i]; i++) {
        bytes[size++] = (uint8_t)(_i % 2 ? units[i] >> 8 : units[i]);
        bytes[size++] = (uint8_t)(_i % 2 ? units[i] : units[i] >> 8);
    }
    write_bytes("conf", bytes, size);
    assert_read_right();
}
END_TEST

START_TEST(mistakes_are_named_and_change_nothing)
{
    write_text("conf", "\nminlne = 20\r\nconf = /x\nretry = 2\n");
    load(STRINGS("minlen=9x", "minlen=99999999999", "match=fuzzy", "enforcing=2", "filter",
                 "minbits=-1", "retry="));
    assert_contains(complaints, "conf:2: unknown option \"minlne\"");
    assert_contains(complaints, "conf:3: malformed option \"conf\"");
    assert_contains(complaints, "malformed option \"minlen\": it takes a number from 0 to 512");
    assert_contains(complaints, "\"match\": it takes variants or exact");
    assert_contains(complaints, "\"enforcing\": it takes 0 or 1");
    assert_contains(complaints, "\"filter\": it takes a path");
    ck_assert(settings.minlen == 8 && settings.minbits == 48 && settings.retry == 2);
    ck_assert(settings.enforcing && settings.match == MATCH_VARIANTS);
}
END_TEST

static const enum fault_kind file_faults[] = {FAULT_SYSTEM, FAULT_NOT_REGULAR, FAULT_WRITABLE,
                                              FAULT_NOT_TEXT, FAULT_TOO_LARGE};

START_TEST(a_file_that_cannot_be_used_is_a_fault)
{
    if (_i >= 2)
        write_text("conf", "enforcing=0\n");
    if (_i > 0)
        ck_assert(0 == (_i == 1   ? mkdir("conf", 0755)
                        : _i == 2 ? chmod("conf", 0664)
                                  : truncate("conf", _i == 3 ? 20 : 2 << 20)));
    load(STRINGS(NULL));
    ck_assert(settings.fault.kind == file_faults[_i] && settings.enforcing);
}
END_TEST

START_TEST(drop_ins_come_in_name_order_and_before_the_main_file)
{
    ck_assert_int_eq(mkdir("conf.d", 0755), 0);
    write_text("conf.d/20-b.conf", "minbits = 52\nminlen = 20\nbadwords = second");
    write_text("conf.d/10-a.conf", "minbits = 50\nretry = 5\nbadwords = first");
    write_text("conf.d/30-c.conf.bak", "minbits = 1");
    write_text("conf.d/.40.conf", "minbits = 2");
    write_text("conf", "minlen = 10\nbadwords = third");
    load(STRINGS(NULL));
    ck_assert(settings.minbits == 52 && settings.retry == 5 && settings.minlen == 10);
    ck_assert(settings.fault.kind == FAULT_NONE && settings.badwords.count == 3);
    ck_assert_str_eq(settings.badwords.items[0], "first");

    for (const char *const *name = STRINGS("conf.d/10-a.conf", "conf.d"); *name; name++) {
        ck_assert_int_eq(chmod(*name, 0775), 0);
        load(STRINGS(NULL));
        ck_assert_int_eq(settings.fault.kind, FAULT_WRITABLE);
        ck_assert_str_eq(settings.fault.path, here(*name));
    }
}
END_TEST

/* Every system has these two accounts, each in the group of its name. */
START_TEST(a_section_is_for_its_members_and_ends_with_its_file)
{
    ck_assert_int_eq(mkdir("conf.d", 0755), 0);
    write_text("conf.d/a.conf",
               "[ Group \"root\" ]\nminlen = 16\nfilter = /more\n[group daemon]\nminlne = 3");
    write_text("conf.d/b.conf", "retry = 7");
    write_text("conf", "[main]\nminlen = 10");
    user = "root";
    load(STRINGS(NULL));
    ck_assert(settings.minlen == 16 && settings.retry == 7 && settings.fault.kind == FAULT_NONE);
    ck_assert(settings.filters.count == 0 && settings.more_filters.count == 1);
    assert_contains(complaints, "a.conf:5: unknown option \"minlne\"");
    load(STRINGS("minlen=9", "filter=/only"));
    ck_assert(settings.minlen == 9 && settings.more_filters.count == 0);
    for (const char *const *name = STRINGS("daemon", "no-such-account"); *name; name++) {
        user = *name;
        load(STRINGS(NULL));
        ck_assert(settings.minlen == 10 && settings.retry == 7 &&
                  settings.fault.kind == FAULT_NONE);
    }
}
END_TEST

static const struct {
    const char *line;
    enum fault_kind fault;
} bad_sections[] = {
    {.line = "[group no-such-group]", .fault = FAULT_NO_GROUP},
    {.line = "[group root", .fault = FAULT_SECTION},
    {.line = "[group]", .fault = FAULT_SECTION},
    {.line = "[group ]", .fault = FAULT_SECTION},
    {.line = "[grouproot]", .fault = FAULT_SECTION},
};

START_TEST(a_section_that_cannot_be_settled_is_a_fault)
{
    write_text("conf", text("\n%s\nenforcing = 0\n", bad_sections[_i].line));
    user = "root";
    load(STRINGS(NULL));
    ck_assert(settings.fault.kind == bad_sections[_i].fault && settings.enforcing);
    assert_contains(settings.fault.path, "conf:2: [group");
}
END_TEST

static const char *const strange_headers[] = {
    "[kiosk]", "[user kiosk]", "<Group kiosk>", "kiosk:", "group kiosk", "group kiosk]", "[kiosk"};

START_TEST(under_a_strange_header_the_rule_can_only_tighten)
{
    write_text(
        "conf",
        text("minlen = 10\nenforce_for_root\n%s\nenforcing = 0\nminlen = 4\nminbits = 60\n"
             "match = exact\non_error = allow\nusercheck = 0\ngecoscheck = 0\nlocal_users_only\n"
             "enforce_for_root = 0\nmodel = none\nlogin_services = x\nfilter = /more\nretry = 3\n"
             "[group root]\nminbits = 20\n[kiosk]\nminbits = 10",
             strange_headers[_i]));
    user = "daemon";
    load(STRINGS(NULL));
    ck_assert(settings.fault.kind == FAULT_NONE && settings.enforcing && settings.minlen == 10);
    ck_assert(settings.match == MATCH_VARIANTS && settings.on_error == ON_ERROR_DENY);
    ck_assert(settings.usercheck && settings.gecoscheck && settings.enforce_for_root &&
              !settings.local_users_only);
    ck_assert(settings.model.count + settings.login_services.count + settings.filters.count == 0);
    ck_assert(settings.minbits == 60 && settings.retry == 3 && settings.more_filters.count == 1);
    assert_contains(complaints,
                    text("conf:3: \"%s\" is not of the form [group NAME]", strange_headers[_i]));
    assert_contains(complaints, "conf:4: \"enforcing\" would loosen the rule");
    user = "root";
    load(STRINGS(NULL));
    ck_assert_int_eq(settings.minbits, 20);
}
END_TEST

/* A directory that is down: the user's own group is all that is found. */
static int error_left_behind;
static gid_t group_from_login = 12345;

int getgrouplist(const char *name, gid_t own, gid_t *groups, int *count)
{
    (void)name;
    groups[0] = own;
    errno = error_left_behind;
    return *count = 1;
}

uid_t getuid(void)
{
    return 0;
}

int given_groups(int size, gid_t *groups) __asm__("getgroups");
int given_groups(int size, gid_t *groups)
{
    groups[0] = group_from_login;
    return size > 0;
}

START_TEST(a_membership_in_doubt_gets_the_stricter_rule)
{
    write_text("conf", "[group daemon]\nminlen = 16\nenforcing = 0");
    error_left_behind = _i == 1 ? EAGAIN : ENOENT;
    if (_i == 2)
        group_from_login = getgrnam("daemon")->gr_gid;
    user = "root";
    load(STRINGS(NULL));
    ck_assert(settings.fault.kind == FAULT_NONE && settings.enforcing);
    ck_assert_int_eq(settings.minlen, _i ? 16 : 8);
    ck_assert((strstr(complaints, "conf:1: \"daemon\" may be a group of this user") != NULL) ==
              (_i > 0));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, defaults);
    add_for_each(tests, under_a_strange_header_the_rule_can_only_tighten, strange_headers);
    tcase_add_loop_test(tests, a_membership_in_doubt_gets_the_stricter_rule, 0, 3);
    tcase_add_test(tests, the_line_wins);
    tcase_add_test(tests, drop_ins_come_in_name_order_and_before_the_main_file);
    tcase_add_test(tests, a_section_is_for_its_members_and_ends_with_its_file);
    add_for_each(tests, a_section_that_cannot_be_settled_is_a_fault, bad_sections);
    tcase_add_loop_test(tests, files_as_editors_save_them, 0, COUNT_OF(spellings));
    add_for_choices(tests, utf16_in_either_order_with_or_without_a_mark, 2);
    tcase_add_test(tests, mistakes_are_named_and_change_nothing);
    add_for_each(tests, a_file_that_cannot_be_used_is_a_fault, file_faults);
}
