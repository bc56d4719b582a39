#include "cli/explain.h"
#include "cli/options.h"
#include "cli/prompt.h"
#include "policy/messages.h"

#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { OPTION_USER = OPTION_OWN, OPTION_SET, OPTION_EXPLAIN };

/* Further lines are a list, not somebody's password, and may use the page cache. */
enum { PRIVATE_LINES = 8 };

struct check {
    struct settings settings;
    struct filterset set;
    struct account account;
    bool explain, warned;
    struct prompt prompt;
    struct explanation explanation;
};

/* The module takes only absolute paths; here they may be relative to the current directory. */
static char *path_option(const char *name, const char *path)
{
    char directory[PATH_MAX];

    if (path[0] == '/' || path[0] == '\0' || !getcwd(directory, sizeof directory))
        return format_string("%s%s", name, path);
    return format_string("%s%s/%s", name, directory, path);
}

static char *module_option(const char *option)
{
    static const char *const paths[] = {"filter=", "conf="};

    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (strncasecmp(option, paths[i], strlen(paths[i])) == 0)
            return path_option(paths[i], option + strlen(paths[i]));
    return format_string("%s", option);
}

/* The module goes on past a mistake in the file, so this does too; one in --set is an error. */
static void complain(void *context, const struct setting *setting)
{
    char text[MESSAGE_MAX];

    if (setting->file)
        note("warning: %s", ignored_text(setting, text));
    else
        error_set(context, "--set: %s", ignored_text(setting, text));
}

static bool can_go_on(struct check *check, const struct fault *fault, struct error *error)
{
    char text[MESSAGE_MAX];

    if (fault->kind == FAULT_NONE)
        return true;
    if (check->settings.on_error == ON_ERROR_DENY)
        return fail_fault(error, fault);
    if (!check->warned)
        note("warning: %s; going on, since on_error=allow", fault_text(fault, text));
    return check->warned = true;
}

static int judge_lines(struct check *check, struct error *error)
{
    struct question question = {check->prompt.password, 0, check->account,
                                check->explain ? explanation_keep : NULL, &check->explanation};
    int status = EXIT_YES;

    if (!can_go_on(check, &check->set.fault, error))
        return EXIT_ERROR;
    for (uint64_t line = 0; prompt_next(&check->prompt, error); line++) {
        struct verdict verdict;
        char text[MESSAGE_MAX];

        if (line == PRIVATE_LINES)
            filterset_use_cache(&check->set);
        question.size = strlen(question.password);
        check->explanation.split.count = 0;
        judge(&check->settings, &check->set, &question, &verdict);
        if (!can_go_on(check, &verdict.fault, error))
            return EXIT_ERROR;
        if (verdict.reason == REASON_NONE) {
            puts("ok");
        } else {
            printf("refused\t%s\n", reason_text(verdict.reason, &check->settings, text));
            status = EXIT_NO;
        }
        if (check->explain)
            explanation_print(&check->explanation, &check->settings, verdict.reason);
    }
    /* A caller such as Samba must not take "nothing was read" for "it passed". */
    if (!error->text[0] && question.size == 0 && status == EXIT_YES)
        error_set(error, "no password on standard input");
    return error->text[0] ? EXIT_ERROR : status;
}

static int run(const struct arguments *arguments, struct error *error)
{
    struct job_options unused = default_options();
    struct check *check = allocate(1, sizeof *check);
    char **options = allocate((size_t)arguments->argc, sizeof *options);
    char host[HOST_NAME_MAX + 1] = "";
    int count = 0, status = EXIT_ERROR;

    for (int code; (code = next_option(arguments, &unused)) != -1;) {
        if (code == 'f' || code == OPTION_SET)
            options[count++] = code == 'f' ? path_option("filter=", optarg) : module_option(optarg);
        if (code == OPTION_USER)
            check->account.user = optarg;
        check->explain |= code == OPTION_EXPLAIN;
    }
    operands(arguments, 0, 0, "passwords from a prompt or standard input, never as arguments");

    const struct passwd *entry = check->account.user ? getpwnam(check->account.user) : NULL;
    check->account.gecos = entry ? entry->pw_gecos : NULL;
    if (gethostname(host, sizeof host - 1) == 0)
        check->account.host = host;
    settings_load(&check->settings, &(struct settings_source){.argc = count,
                                                              .argv = (const char *const *)options,
                                                              .owner = geteuid(),
                                                              .user = check->account.user,
                                                              .ignored = complain,
                                                              .context = error});
    filterset_open(&check->set, &check->settings);
    if (!error->text[0])
        status = judge_lines(check, error);

    filterset_close(&check->set);
    settings_free(&check->settings);
    while (count > 0)
        free(options[--count]);
    free(options);
    explicit_bzero(check, sizeof *check);
    free(check);
    return status;
}

static const struct option long_options[] = {
    WITH_VALUE("filter", 'f'),
    WITH_VALUE("user", OPTION_USER),
    WITH_VALUE("set", OPTION_SET),
    FLAG("explain", OPTION_EXPLAIN),
    LAST_OPTIONS,
};

const struct command check_command = {
    "check",
    "give the module's verdict on a password",
    "Usage: bloompw check [-f PATH]... [--user NAME] [--set OPTION]... [--explain]\n"
    "Print \"ok\" or \"refused<TAB>reason\" for each line. Exit 0 if all pass, else 1.\n\n"
    "  -f, --filter PATH    use this filter or directory, not the configured ones\n"
    "  --user NAME          judge it as this account's password\n"
    "  --set OPTION         any option of pam_bloompw(8), such as minlen=12\n"
    "  --explain            show the password's pieces and what each costs to guess\n"
    "\nExample:\n  bloompw check --user \"$USER\" --explain\n",
    "f:",
    long_options,
    run,
};
