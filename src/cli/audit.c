/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/accounts/host.h"
#include "audit/guesses/shipped.h"
#include "audit/lookup.h"
#include "audit/output/output.h"
#include "audit/search.h"
#include "cli/guess_options.h"
#include "cli/job_options.h"
#include "cli/notices.h"
#include "cli/policy.h"
#include "paths.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/thread.h"
#include "util/units.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { TOP_MAX = 10000000, PARTS_MAX = 10000 };

struct audit {
    const char *shadow, *export;
    struct string_list users;
    struct part_of_audit {
        unsigned number, count;
    } part;
    bool prints_dns;
    struct guess_request request;
    struct policy policy;
    void (*print)(const struct audit_outcome *outcome);

    struct accounts accounts;
    struct targets targets;
    struct guess_plan plan;
    struct guess_search search;
};

static _Atomic int stopped_by;

static void note_signal(int number)
{
    stopped_by = number;
}

/* A second Ctrl-C ends the program at once. The others may come twice for one cause. */
static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};

    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        unsigned flags = numbers[i] == SIGINT ? SA_RESTART | SA_RESETHAND : SA_RESTART;
        struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)flags}, before;

        sigaction(numbers[i], &action, &before);
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) /* as under nohup */
            sigaction(SIGHUP, &before, NULL);
    }
}

static bool read_export(struct accounts *accounts, const char *path, const char *name,
                        struct error *error)
{
    int fd =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return fail_errno(error, "%s", name);

    bool ok = accounts_read(accounts, fd, name, FORM_UNKNOWN, notice_printer(SHOW_ALL), error);

    close(fd);
    if (ok)
        note("%s (%s): %s", name, accounts->form == FORM_LDIF ? "LDIF" : form_name(accounts->form),
             COUNTED(accounts->count, "account"));
    return ok;
}

static bool read_accounts(struct audit *audit, struct error *error)
{
    struct accounts *accounts = &audit->accounts;
    const char *name = audit->export ? audit->export : audit->shadow;

    if (audit->export && strcmp(name, "-") == 0)
        name = "(standard input)";
    if (audit->export ? !read_export(accounts, audit->export, name, error)
                      : !host_read_accounts(accounts, name, notice_printer(SHOW_ALL), error))
        return false;
    if (audit->prints_dns && !accounts_name_by_dn(accounts))
        return fail(error, "%s: is not LDIF, so it has no DNs for --dn to print", name);
    if (audit->users.count > 0 && !accounts_select(accounts, &audit->users, name, error))
        return false;
    if (!audit->export)
        host_describe_accounts(accounts);
    return true;
}

static void choose_targets(struct audit *audit)
{
    targets_gather(&audit->targets, &audit->accounts);
    find_empty(&audit->targets);
    number_groups(&audit->targets, &audit->accounts);
    if (audit->part.count == 0)
        return;
    targets_share_results(&audit->targets);
    targets_free(&audit->targets);
    keep_part(&audit->accounts, audit->part.number, audit->part.count);
    targets_gather(&audit->targets, &audit->accounts);
    note("part %u of %u has %s", audit->part.number, audit->part.count,
         COUNTED(audit->accounts.count, "account"));
}

static void ask_filters(struct audit *audit, struct error *error)
{
    struct policy *policy = &audit->policy;
    struct error cause = {.text = ""};
    char *starter AUTO_FREE = shipped_path(STARTER_NAME);

    if (policy->options.count == 0 && is_absent(DATA_DIR) && !is_absent(starter))
        list_printf(&policy->options, "filter=%s", starter);
    policy->is_for_no_group = true;
    if (policy_open(policy, &cause)) {
        look_up(&audit->targets, &policy->settings, &policy->set, audit->search.threads,
                &stopped_by, &cause);
        if (lacks_filter(&audit->targets, &policy->set, KEY_NTLM))
            note("there is no filter of NTLM hashes; with that of \"bloompw fetch --ntlm\", the "
                 "audit would find breached passwords too");
    }
    if (!cause.text[0])
        return;
    note("%s", cause.text);
    error_set(error, "the filters could not all be used, so weak passwords may have been missed");
}

/* False if a LIST cannot be read. After any other error there are still results. */
static bool guess(struct audit *audit, const struct audit_outcome *outcome, struct error *error)
{
    struct guess_search *search = &audit->search;
    struct error of_lists = {.text = ""};

    search_open(search, &audit->targets);
    if (!search_lists(search, &of_lists) && !stopped_by) {
        *error = of_lists;
        return false;
    }
    if (stopped_by)
        return true;
    plan_guesses(&audit->plan, search->has_speed, error);
    note_thin_data(&audit->plan);

    char *guesses AUTO_FREE = guesses_text(outcome);
    double seconds = search_estimate(search);

    if (guesses[0] && !stopped_by)
        note("trying %s, with %s: about %s", guesses, COUNTED(search->threads, "thread"),
             DURATION(seconds < 1 ? 1 : seconds));
    search_run(search);
    return true;
}

/* Returns whether a password is weak. "None is" holds only if all was read that could be checked.
 */
static bool conclude(const struct audit *audit, struct error *error)
{
    const struct accounts *accounts = &audit->accounts;
    bool has_weak = false, has_checked = false, has_unchecked = false;
    size_t short_of_memory = 0;

    for (size_t i = 0; i < accounts->count; i++) {
        const struct audited *account = &accounts->items[i];

        has_weak |= is_weak(result_of(account));
        short_of_memory += lacked_memory(account);
        for (size_t j = 0; j < account->hash_count; j++) {
            has_checked |= account->hashes[j]->result == RESULT_NOT_FOUND;
            has_unchecked |= account->hashes[j]->result > RESULT_NOT_FOUND;
        }
    }
    if (accounts->may_be_cut_short)
        error_set(error, "the export may be cut short, so accounts may be missing");
    if (accounts->lines.unreadable > 0)
        error_set(error, "%s could not be read, so accounts may be missing",
                  COUNTED(accounts->lines.unreadable, "line"));
    if (short_of_memory > 0)
        error_set(error, "there was too little memory to check %s",
                  COUNTED(short_of_memory, "account"));
    if (has_unchecked && !has_checked && !has_weak && !audit->part.count)
        error_set(error, "none of the hashes could be checked");
    return has_weak;
}

static bool audit_accounts(struct audit *audit, struct error *error)
{
    struct audit_outcome outcome = {
        .accounts = &audit->accounts, .plan = &audit->plan, .has_speed = audit->search.has_speed};

    if (!read_accounts(audit, error))
        return false;
    catch_signals();
    choose_targets(audit);
    if (needs_filters(&audit->targets) || audit->policy.options.count > 0)
        ask_filters(audit, error);
    if (!guess(audit, &outcome, error))
        return false;
    targets_share_results(&audit->targets);
    outcome.sharing = settle_sharing(&audit->targets, &audit->accounts);
    outcome.is_partial = stopped_by != 0;
    audit->print(&outcome);
    /* Whoever would read the notes may be gone, and writing them would then end the program. */
    if (fflush(stdout) != 0)
        error_set_errno(error, "cannot write the results");
    note_summary(&outcome);
    free(outcome.sharing.members);
    return conclude(audit, error);
}

struct secret_work {
    struct audit *audit;
    struct error *error;
    bool has_weak;
};

/* All that touches a hash, from reading it to wiping it. */
static void *do_secret_work(void *context)
{
    struct secret_work *work = context;

    work->has_weak = audit_accounts(work->audit, work->error);
    search_close(&work->audit->search);
    targets_free(&work->audit->targets);
    accounts_free(&work->audit->accounts);
    return NULL;
}

static void take_part(void *target, struct error *error)
{
    char *rest;
    unsigned long number = strtoul(optarg, &rest, 10);
    unsigned long count = *rest == '/' ? strtoul(rest + 1, &rest, 10) : 0;

    if (*rest || number < 1 || number > count || count > PARTS_MAX)
        error_set(error, "--part takes K/N, where K is from 1 to N and N at most %s, not \"%s\"",
                  WITH_COMMAS(PARTS_MAX), optarg);
    *(struct part_of_audit *)target = (struct part_of_audit){(unsigned)number, (unsigned)count};
}

static void read_audit_options(struct audit *audit, const struct arguments *arguments)
{
    struct guess_request *request = &audit->request;
    struct job_options job = default_options();
    bool json = false, csv = false;
    const struct cli_option options[] = {
        {"shadow", .text = &audit->shadow},
        {"accounts", .text = &audit->export},
        {"filter", 'f', .take = take_filter, .target = &audit->policy.options},
        {"guesses", .number = &request->count, .most = GUESSES_MAX},
        {"top", .number = &request->top, .least = 1, .most = TOP_MAX},
        {"user", .list = &audit->users},
        {"part", .take = take_part, .target = &audit->part},
        {"dn", .flag = &audit->prints_dns},
        {"json", .flag = &json},
        {"csv", .flag = &csv},
        {"as-listed", .flag = &request->as_listed},
        SPEED_OPTIONS(job),
        LIST_OPTIONS(job),
        END_OF_OPTIONS};

    request->count = BY_SCHEME;
    read_job_options(arguments, options, &job);
    request->lists = operands(arguments, 0, INT_MAX, "");
    request->options = job.lists;
    audit->search.threads = job.threads;
    if (json && csv)
        usage_error(arguments, "--json does not go with --csv");
    if (audit->shadow && audit->export)
        usage_error(arguments, "--shadow does not go with --accounts");
    if (request->count != BY_SCHEME && request->count > 0 && request->as_listed)
        usage_error(arguments, "--guesses counts the model's guesses, which --as-listed turns off");
    for (char *const *list = request->lists; *list && audit->export; list++)
        if (strcmp(*list, "-") == 0 && strcmp(audit->export, "-") == 0)
            usage_error(arguments, "standard input cannot hold both the accounts and a list");
    if (!audit->shadow)
        audit->shadow = HOSTS_SHADOW;
    audit->print = json ? print_audit_json : csv ? print_audit_csv : print_weak_names;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct audit audit = {.search = {.plan = &audit.plan, .stop = &stopped_by}};
    struct secret_work work = {.audit = &audit, .error = error};

    /* A limit of 0 does not stop a core from being piped to a program. */
    prctl(PR_SET_DUMPABLE, 0);
    read_audit_options(&audit, arguments);
    take_site_options(&audit.request);
    keep_results_private();
    /* The plan comes first, so that the processes that read its lists never hold a hash. */
    if (plan_begin(&audit.plan, &audit.request, error))
        run_on_own_thread(do_secret_work, &work);
    plan_close(&audit.plan);
    policy_close(&audit.policy);
    list_clear(&audit.users);
    if (stopped_by) {
        signal(stopped_by, SIG_DFL);
        raise(stopped_by);
    }
    return work.has_weak;
}

const struct command audit_command = {
    .name = "audit",
    .summary = "which existing accounts have a weak or a shared password?",
    .help =
        "Usage: bloompw audit [--accounts FILE] [OPTION]... [LIST]...\n"
        "Print the accounts whose password is empty, is in a filter of hashes, or can be\n"
        "guessed. Each LIST adds to the shipped guesses and to the site's lists.\n"
        "As with grep, exit 0 if there is such an account, and 1 if there is none.\n\n"
        "  --accounts FILE      shadow, pwdump, nthash, smbpasswd, LDIF or htpasswd;\n"
        "                       - for standard input\n"
        "  --shadow FILE        this host's accounts (default: /etc/shadow)\n"
        "  --user NAME          only this account; may be repeated\n"
        "  --part K/N           only the Kth of N even parts of the accounts\n"
        "  --dn                 name the accounts of an LDIF export by their DNs\n"
        "  --json, --csv        every account's result, for programs or a spreadsheet\n"
        "  -f, --filter PATH    use this filter or directory, not the configured ones\n"
        "  --guesses N          so many of the shipped guesses, whatever the scheme\n"
        "  --top N              try each list's first N on salted hashes (default 1000)\n"
        "  --as-listed          try only the lists' entries, as they stand\n" SPEED_HELP LIST_HELP
        "\nExample:\n  sudo pdbedit -L -w | bloompw audit --accounts -\n",
    .run = run,
};
