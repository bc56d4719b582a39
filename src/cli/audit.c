/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/lookup.h"
#include "audit/search.h"
#include "cli/audit_report.h"
#include "cli/job_options.h"
#include "cli/notices.h"
#include "cli/policy.h"
#include "paths.h"
#include "policy/account.h"
#include "util/string_lists.h"
#include "util/system.h"
#include "util/units.h"

#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { TOP_MAX = 100000000 };
#define GUESSES_MAX UINT64_C(1000000000000)

struct audit {
    const char *shadow, *export;
    struct string_list users;
    struct guess_request request;
    struct policy policy;
    unsigned threads;
    enum report_form form;

    struct accounts accounts;
    struct targets targets;
    struct guess_plan plan;
};

static _Atomic int stopped_by;

static void note_signal(int number)
{
    stopped_by = number;
}

/* A second signal ends the program at once. */
static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal,
                               .sa_flags = (int)(SA_RESTART | SA_RESETHAND)};

    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void ask_name_service(struct accounts *accounts)
{
    for (size_t i = 0; i < accounts->count; i++) {
        char *gecos = account_gecos(accounts->items[i].name, &(struct fault){.kind = FAULT_NONE});

        if (gecos)
            gecos[strcspn(gecos, ",")] = '\0';
        accounts->items[i].full_name = gecos;
    }
}

static bool read_accounts(struct audit *audit, struct error *error)
{
    const char *path = audit->export ? audit->export : audit->shadow;
    bool is_stdin = audit->export && strcmp(path, "-") == 0;
    int fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);

    if (fd < 0)
        return fail_errno(error, "%s", path);
    if (is_stdin)
        path = "(standard input)";

    bool ok = accounts_read(&audit->accounts, fd, path, audit->export ? FORM_UNKNOWN : FORM_SHADOW,
                            notice_printer(SHOW_ALL), error);
    if (!is_stdin)
        close(fd);
    if (ok && audit->export)
        note("%s (%s): %s", path,
             audit->accounts.form == FORM_LDIF ? "LDIF" : form_name(audit->accounts.form),
             COUNTED(audit->accounts.count, "account"));
    if (!ok ||
        (audit->users.count > 0 && !accounts_select(&audit->accounts, &audit->users, path, error)))
        return false;
    if (!audit->export)
        ask_name_service(&audit->accounts);
    return true;
}

static void ask_filters(struct audit *audit, struct error *error)
{
    struct policy *policy = &audit->policy;
    char *starter AUTO_FREE = shipped_path(STARTER_NAME);

    if (policy->options.count == 0 && is_absent(DATA_DIR) && !is_absent(starter))
        list_printf(&policy->options, "filter=%s", starter);
    policy->is_for_no_group = true;
    if (!policy_open(policy, error))
        return;
    look_up(&audit->targets, &policy->settings, &policy->set, audit->threads, &stopped_by, error);
    if (lacks_filter(&audit->targets, &policy->set, KEY_NTLM))
        note("there is no filter of NTLM hashes; with that of \"bloompw fetch --ntlm\", the audit "
             "would find breached passwords too");
}

static void guess(struct audit *audit, struct audit_report *report)
{
    struct search_run run = {.targets = &audit->targets,
                             .plan = &audit->plan,
                             .threads = audit->threads,
                             .stop = &stopped_by};

    for (size_t i = 0; i < audit->targets.count; i++)
        if (audit->targets.items[i].hash->scheme->speed != IN_CLEAR)
            report->has_speed[audit->targets.items[i].hash->scheme->speed] = true;

    char *guesses AUTO_FREE = guesses_text(report);
    if (guesses[0] && !stopped_by)
        note("trying %s, with %s: about %s", guesses, COUNTED(audit->threads, "thread"),
             DURATION(estimate_search(&run)));
    search(&run);
}

/* Returns whether a weak password was found. Finding none is an answer only if some were checked.
 */
static bool conclude(const struct accounts *accounts, struct error *error)
{
    bool has_weak = false, has_checked = false, has_unchecked = false;

    for (size_t i = 0; i < accounts->count; i++) {
        const struct audited *account = &accounts->items[i];

        has_weak |= is_weak(result_of(account));
        for (size_t j = 0; j < account->hash_count && !account->is_disabled; j++) {
            has_checked |= account->hashes[j]->result == RESULT_NOT_FOUND;
            has_unchecked |= account->hashes[j]->result > RESULT_NOT_FOUND;
        }
    }
    if (accounts->unreadable_lines > 0)
        error_set(error, "%s could not be read, so accounts may be missing",
                  COUNTED(accounts->unreadable_lines, "line"));
    if (has_unchecked && !has_checked && !has_weak)
        error_set(error, "none of the hashes could be checked");
    return has_weak;
}

static bool audit_accounts(struct audit *audit, struct error *error)
{
    struct audit_report report = {.accounts = &audit->accounts, .plan = &audit->plan};
    struct error of_guesses = {.text = ""}, of_filters = {.text = ""};

    /* The lists come first, so that the processes that read them never hold a hash. */
    if (!plan_guesses(&audit->plan, &audit->request, &of_guesses) && audit->plan.counts[0] == 0)
        return fail(error, "%s", of_guesses.text);
    if (!read_accounts(audit, error))
        return false;
    *error = of_guesses;
    if (audit->plan.has_thin_data)
        note("warning: the shipped data is thin, and lacks many common passwords; name a better "
             "list, or install bloompw from its packages or from a release archive");

    catch_signals();
    targets_gather(&audit->targets, &audit->accounts);
    find_empty(&audit->targets);
    if (needs_filters(&audit->targets) || audit->policy.options.count > 0)
        ask_filters(audit, &of_filters);
    if (of_filters.text[0]) {
        note("%s", of_filters.text);
        error_set(error,
                  "the filters could not all be used, so weak passwords may have been missed");
    }
    guess(audit, &report);
    targets_share_results(&audit->targets);
    report.sharing = find_sharing(&audit->targets, &audit->accounts);
    report.is_partial = stopped_by != 0;
    print_audit(&report, audit->form);
    return conclude(&audit->accounts, error);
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
        {"guesses", .number = &request->count, .least = 1, .most = GUESSES_MAX},
        {"top", .number = &request->top, .least = 1, .most = TOP_MAX},
        {"user", .list = &audit->users},
        {"json", .flag = &json},
        {"csv", .flag = &csv},
        {"as-listed", .flag = &request->as_listed},
        THREADS_OPTION(job),
        LIST_OPTIONS(job),
        END_OF_OPTIONS};

    read_job_options(arguments, options, &job);
    request->lists = operands(arguments, 0, INT_MAX, "");
    request->options = job.lists;
    request->options.temp_dir = default_temp_dir();
    audit->threads = job.threads;
    if (json && csv)
        usage_error(arguments, "--json does not go with --csv");
    if (audit->shadow && audit->export)
        usage_error(arguments, "--shadow does not go with --accounts");
    if (request->count && (request->lists[0] || request->top || request->as_listed))
        usage_error(
            arguments,
            "--guesses counts the model's guesses, which a LIST, --top and --as-listed turn off");
    for (char *const *list = request->lists; *list && audit->export; list++)
        if (strcmp(*list, "-") == 0 && strcmp(audit->export, "-") == 0)
            usage_error(arguments, "standard input cannot hold both the accounts and a list");
    if (!audit->shadow)
        audit->shadow = "/etc/shadow";
    if (json || csv)
        audit->form = json ? REPORT_JSON : REPORT_CSV;
}

static bool run(const struct arguments *arguments, struct error *error)
{
    struct audit audit = {.form = REPORT_NAMES};

    /* A limit of 0 does not stop a core from being piped to a program. */
    prctl(PR_SET_DUMPABLE, 0);
    read_audit_options(&audit, arguments);
    keep_results_private();

    bool has_weak = audit_accounts(&audit, error);
    targets_free(&audit.targets);
    accounts_free(&audit.accounts);
    guesses_free(&audit.plan.guesses);
    policy_close(&audit.policy);
    list_clear(&audit.users);
    if (stopped_by) {
        fflush(stdout);
        signal(stopped_by, SIG_DFL);
        raise(stopped_by);
    }
    return has_weak;
}

const struct command audit_command = {
    .name = "audit",
    .summary = "which existing accounts have a weak or a shared password?",
    .help = "Usage: bloompw audit [--accounts FILE] [OPTION]... [LIST]...\n"
            "Print the accounts whose password is empty, is in a filter of hashes, or can be\n"
            "guessed. The guesses come from the model, or from each LIST if there is one.\n"
            "As with grep, exit 0 if there is such an account, and 1 if there is none.\n\n"
            "  --accounts FILE      shadow, pwdump, smbpasswd, LDIF or htpasswd; - for stdin\n"
            "  --shadow FILE        this host's accounts (default: /etc/shadow)\n"
            "  --user NAME          only this account; may be repeated\n"
            "  -f, --filter PATH    use this filter or directory, not the configured ones\n"
            "  --guesses N          so many of the model's guesses, whatever the scheme\n"
            "  --json, --csv        every account's result, for programs or a spreadsheet\n"
            "  --top N              try the first N of each list (default 1000)\n"
            "  --as-listed          try only the entries as they stand, which is quicker\n"
            "  --threads N          default: one for each processor\n" LIST_HELP
            "\nExample:\n  sudo pdbedit -L -w | bloompw audit --accounts -\n",
    .run = run,
};
