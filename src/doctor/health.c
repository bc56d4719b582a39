#include "doctor/health.h"

#include "builder/blocks.h"
#include "filter/bytes.h"
#include "filter/sizing.h"
#include "paths.h"
#include "policy/messages.h"
#include "util/units.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { NAME_MAX_COMPARED = 32 };

struct examination {
    const struct rule *rule;
    struct findings *findings;
};

static void check_module_file(const struct rule *rule, struct findings *findings)
{
    char *path =
        format_string("%s%s", rule->module[0] == '/' ? "" : SYSTEM_PAM_DIR "/", rule->module);
    void *module = dlopen(path, RTLD_NOW);

    if (module && dlsym(module, "pam_sm_chauthtok"))
        all_right(findings, "%s loads", path);
    else
        problem(findings, "install the module again, or correct its path on that line",
                "%s: the module is not installed, or does not load: %s", rule->place, dlerror());
    if (module)
        dlclose(module);
    free(path);
}

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[NAME_MAX_COMPARED + 1], size = strnlen(b, NAME_MAX_COMPARED);

    for (size_t j = 0; j <= size; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= size; j++) {
            size_t changed = diagonal + (ascii_lower(*a) != b[j - 1]);
            diagonal = row[j];
            row[j] = (size_t)least_of(changed, least_of(row[j], row[j - 1]) + 1);
        }
    }
    return row[size];
}

static void report_option(void *context, const struct complaint *complaint)
{
    const struct examination *examination = context;
    char text[MESSAGE_MAX], fix[128] = "correct or remove it; pam_bloompw(8) lists the options";
    size_t nearest = 3;

    for (size_t i = 0; !complaint->expected && settings_option_name(i); i++) {
        size_t distance = edit_distance(complaint->name, settings_option_name(i));
        if (distance < nearest) {
            nearest = distance;
            snprintf(fix, sizeof fix, "did you mean \"%s\"?", settings_option_name(i));
        }
    }
    problem(examination->findings, fix, "%s%s%s", complaint->file ? "" : examination->rule->place,
            complaint->file ? "" : ": ", complaint_text(complaint, text));
}

static void report_fault(const struct fault *fault, struct findings *findings)
{
    const char *fix = "make it again with \"bloompw build\" or \"bloompw fetch\", or reinstall it";
    char text[MESSAGE_MAX];

    if (fault->kind == FAULT_OWNER)
        fix = "if nobody has tampered with it, run \"chown -h root\" on it";
    else if (fault->kind == FAULT_WRITABLE)
        fix = "if nobody has tampered with it, run \"chmod go-w\" on it";
    else if (fault->kind == FAULT_RELATIVE)
        fix = "give the path from the root, with a leading /";
    else if (fault->kind == FAULT_NOT_TEXT || fault->kind == FAULT_NOT_REGULAR)
        fix = "put a regular file of the right kind in its place";
    else if (fault->kind == FAULT_SYSTEM && fault->error_number == EACCES)
        fix = "run the doctor as root";
    else if (fault->kind == FAULT_SYSTEM)
        fix =
            "correct the path, or create the file (\"bloompw build -o FILE LIST\" makes a filter)";
    problem(findings, fix, "%s", fault_text(fault, text));
}

static void check_filter(const struct trusted_filter *trusted, struct findings *findings)
{
    const struct header *header = &trusted->filter.header;
    struct error error = {""};
    struct fill fill;

    if (!survey_filter(&trusted->filter, &fill, &error)) {
        problem(findings, "make it again with \"bloompw build\" or \"bloompw fetch\"", "%s",
                error.text);
        return;
    }
    double rate = observed_rate(&fill, &header->geometry);
    /* A filter that was sized by hand promises whatever it gives, but one in ten is no use. */
    if (is_overfull(header) || rate > 0.1)
        problem(findings, "build it again from its lists, with --fp-rate",
                "%s: overfull: %s is refused", trusted->path, ODDS(rate));
    else
        all_right(findings, "%s: %s entries, whole; %s is refused%s", trusted->path,
                  WITH_COMMAS(header->entries), ODDS(rate),
                  trusted->loose ? " (too loose to look for disguises)" : "");
}

/* Words, so that only a list can refuse them, and long enough for the default minlen. */
static void check_verdicts(const struct settings *settings, const struct filterset *set,
                           struct findings *findings)
{
    static const char *const common[] = {"password", "iloveyou", "sunshine", "football"};
    struct verdict verdict;

    for (size_t i = 0; i < COUNT_OF(common); i++) {
        judge_listed(set, common[i], strlen(common[i]), &verdict);
        if (verdict.reason == REASON_LISTED) {
            all_right(findings, "\"%s\" is on a list; disguises are %s", common[i],
                      settings->match == MATCH_EXACT ? "not looked for" : "looked for");
            return;
        }
    }
    problem(findings, "add " DATA_DIR " as a filter, or build one from a list of common passwords",
            "no filter holds even the commonest passwords, such as \"%s\"", common[0]);
}

/* A set keeps only its first fault, so each path is tried alone. */
static void check_paths(const struct settings *settings, struct findings *findings)
{
    struct settings single = *settings;
    struct filterset set;

    single.fault.kind = FAULT_NONE;
    single.filters.count = least_of(settings->filters.count, 1);
    for (size_t i = 0; i == 0 || i < settings->filters.count; i++) {
        single.filters.items = single.filters.count ? &settings->filters.items[i] : NULL;
        filterset_open(&set, &single);
        if (set.fault.kind != FAULT_NONE && set.fault.kind != FAULT_NO_FILTER)
            report_fault(&set.fault, findings);
        filterset_close(&set);
    }
}

void check_health(const struct rule *rule, uid_t owner, struct findings *findings)
{
    struct settings settings;
    struct filterset set;

    check_module_file(rule, findings);
    settings_load(&settings, rule->argc, rule->argv, owner,
                  &(struct complaints){report_option, &(struct examination){rule, findings}});
    if (settings.fault.kind != FAULT_NONE)
        report_fault(&settings.fault, findings);
    if (!settings.enforcing)
        problem(findings, "remove enforcing=0 from that line or from the configuration file",
                "%s: enforcing=0 only warns, and refuses nothing", rule->place);
    check_paths(&settings, findings);

    settings.fault.kind = FAULT_NONE;
    filterset_open(&set, &settings);
    if (set.fault.kind == FAULT_NO_FILTER)
        report_fault(&set.fault, findings);
    for (const struct trusted_filter *trusted = set.first; trusted; trusted = trusted->next)
        check_filter(trusted, findings);
    if (set.first)
        check_verdicts(&settings, &set, findings);
    filterset_close(&set);
    settings_free(&settings);
}
