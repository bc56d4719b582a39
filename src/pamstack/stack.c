/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/stack.h"

#include "filter/text.h"
#include "pamstack/lines.h"
#include "util/string_lists.h"
#include "util/system.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
enum { DEPTH_MAX = 18, FILES_MAX = 20, RULES_MAX = 64 };
#else
enum { DEPTH_MAX = 64, FILES_MAX = 1024, RULES_MAX = 4096 };
#endif
enum { ANY_TYPE = STACK_TYPES };

/* Files are kept on a list of their own, so that a loop of includes costs no call stack. */
struct open_file {
    struct pam_file file;
    int type, level;      /* an include takes only the lines of its own type */
    struct rule fallback; /* stands for the include, if the file cannot be read to its end */
};

struct service_reader {
    struct pam_service *service;
    const struct dialect *dialect;
    struct open_file files[DEPTH_MAX];
    size_t depth, opened, rules;
    struct error *error;
};

static void rule_free(struct rule *rule)
{
    free(rule->place);
    free(rule->text);
    free(rule->argv);
    free(rule->flaw);
    free(rule->question);
}

/* Takes over the rule. */
static void keep(struct service_reader *reader, int type, const struct rule *rule)
{
    struct stack *stack = &reader->service->stacks[type];

    if (++reader->rules > RULES_MAX)
        error_set(reader->error, "%s: the stack has too many rules", rule->place);
    stack->rules = grow_array(stack->rules, stack->count, sizeof *rule);
    stack->rules[stack->count++] = *rule;
}

static void spoil(struct rule *rule, const char *flaw, const char *word)
{
    rule->fixed_result = PAM_PERM_DENIED;
    if (!rule->flaw)
        rule->flaw = format_string("%s%s", flaw, word);
}

static bool open_named(const struct dialect *dialect, const char *name, bool is_include,
                       struct pam_file *file)
{
    if (name[0] == '/')
        return pam_file_open(file, format_string("%s", name));
    if (dialect->confdir && pam_file_open(file, format_string("%s/%s", dialect->confdir, name)))
        return true;
    for (size_t i = 0; dialect->directories[i] && (is_include || !dialect->confdir); i++) {
        if (pam_file_open(file, format_string("%s/%s", dialect->directories[i], name)))
            return true;
        if (is_include && dialect->is_debian)
            break;
    }
    return false;
}

/* The include that failed becomes a rule that fails. One for all types ends the whole file. */
static void fail_include(struct service_reader *reader, int type, struct rule *rule)
{
    if (type != ANY_TYPE) {
        keep(reader, type, rule);
        return;
    }
    error_set(reader->error, "%s: %s", rule->place, rule->flaw);
    rule_free(rule);
}

/* Would it be read just as it is being read already, and so for ever? */
static bool is_loop(const struct service_reader *reader, const struct open_file *inner)
{
    for (const struct open_file *outer = reader->files; outer < reader->files + reader->depth;
         outer++)
        if (outer->type == inner->type && outer->level == inner->level &&
            strcmp(outer->file.path, inner->file.path) == 0)
            return true;
    return false;
}

static void include(struct service_reader *reader, int type, bool is_substack, const char *name,
                    struct rule *rule)
{
    struct open_file inner = {.type = type, .level = rule->level + is_substack};
    size_t nesting = reader->dialect->has_line_buffer ? (size_t)inner.level : reader->depth;

    if (is_substack)
        keep(reader, type,
             &(struct rule){.place = format_string("%s", rule->place),
                            .level = rule->level,
                            .opens_substack = true});
    free(rule->flaw);
    rule->flaw = NULL;
    spoil(rule, "cannot include ", name ? name : "a file that is not named");
    control_parse("", &rule->control);
    /* Debian's libpam crashes at the first, and an old one runs out of descriptors. */
    if ((!name && reader->dialect->is_debian) || reader->depth == DEPTH_MAX ||
        ++reader->opened > FILES_MAX)
        error_set(reader->error, "%s: %s%s", rule->place, rule->flaw,
                  name ? ": the includes form a loop" : "");
    if (reader->error->text[0] || !name || nesting >= SUBSTACK_LEVELS ||
        !open_named(reader->dialect, name, true, &inner.file)) {
        fail_include(reader, type, rule);
        return;
    }
    /* A newer libpam counts includes too, and stops by itself. */
    if (reader->dialect->has_line_buffer && is_loop(reader, &inner))
        error_set(reader->error, "%s: %s: the includes form a loop", rule->place, rule->flaw);
    list_append(&reader->service->included, inner.file.path);
    inner.fallback = *rule;
    reader->files[reader->depth++] = inner;
}

static int type_of(const char *word, int wanted, struct rule *rule)
{
    static const char *const names[STACK_TYPES] = {[STACK_AUTH] = "auth",
                                                   [STACK_ACCOUNT] = "account",
                                                   [STACK_PASSWORD] = "password",
                                                   [STACK_SESSION] = "session"};

    for (int type = 0; type < STACK_TYPES; type++)
        if (strcasecmp(word, names[type]) == 0)
            return type;
    spoil(rule, "the line begins with an unknown type: ", word);
    return wanted == ANY_TYPE ? STACK_AUTH : wanted;
}

/* Takes over the rule, which has its text, place and level. */
static void take_line(struct service_reader *reader, int wanted, struct rule *rule)
{
    char *rest = rule->text;
    const char *word = pam_next_word(&rest);

    word = word ? word + (word[0] == '-') : "";
    if (reader->dialect->is_debian && strcasecmp(word, "@include") == 0) {
        include(reader, wanted, false, pam_next_word(&rest), rule);
        return;
    }

    int type = type_of(word, wanted, rule);
    if (wanted != ANY_TYPE && type != wanted) {
        rule_free(rule);
        return;
    }

    const char *control = pam_next_word(&rest), *module = pam_next_word(&rest);
    bool is_substack = control && strcasecmp(control, "substack") == 0;
    if (is_substack || (control && strcasecmp(control, "include") == 0)) {
        include(reader, type, is_substack, module, rule);
        return;
    }
    if (!module)
        spoil(rule, "the line is incomplete", "");
    if (!control_parse(control ? control : "", &rule->control) && !rule->flaw)
        rule->flaw = format_string("the control field is not valid: %s", control);
    rule->module = module;
    for (const char *argument; (argument = pam_next_word(&rest));) {
        rule->argv = reallocate(rule->argv, (size_t)rule->argc + 1, sizeof *rule->argv);
        rule->argv[rule->argc++] = argument;
    }
    keep(reader, type, rule);
}

static void leave(struct service_reader *reader)
{
    struct open_file *file = &reader->files[--reader->depth];

    if (file->file.broken && file->type == ANY_TYPE)
        error_set(reader->error, "%s:%u: a continued line is too long, or never ends",
                  file->file.path, file->file.line);
    if (file->file.broken && file->type != ANY_TYPE)
        keep(reader, file->type, &file->fallback);
    else
        rule_free(&file->fallback);
    pam_file_close(&file->file);
}

/* Returns whether the service has a file. */
static bool read_service(struct pam_service *service, const struct dialect *dialect,
                         const char *name, struct error *error)
{
    struct service_reader *reader AUTO_FREE = allocate(1, sizeof *reader);

    *reader = (struct service_reader){.service = service, .dialect = dialect, .error = error};
    reader->files[0].type = ANY_TYPE;

    bool found = open_named(dialect, name, false, &reader->files[0].file);
    for (reader->depth = found; reader->depth > 0;) {
        struct open_file *file = &reader->files[reader->depth - 1];
        struct rule rule = {.level = file->level};

        rule.text = error->text[0] ? NULL : pam_file_next_line(&file->file, dialect);
        if (!rule.text) {
            leave(reader);
            continue;
        }
        rule.place = format_string("%s:%u", file->file.path, file->file.line);
        take_line(reader, file->type, &rule);
    }
    return found;
}

bool service_read(struct pam_service *service, const struct dialect *dialect, const char *name,
                  struct error *error)
{
    struct pam_service other AUTO(service_free) = {.has_file = false};
    char *plain AUTO_FREE = lower_copy(base_name(name));

    *service = (struct pam_service){.has_file = false};
    service->has_file = read_service(service, dialect, plain, error);
    other.has_file = read_service(&other, dialect, "other", error);
    if (!service->has_file && !other.has_file)
        error_set(error, "there is no file for the service \"%s\", nor one for \"other\"", plain);
    for (int type = 0; type < STACK_TYPES; type++) {
        if (service->stacks[type].count == 0) {
            service->stacks[type] = other.stacks[type];
            service->stacks[type].from_other = true;
            other.stacks[type] = (struct stack){.rules = NULL};
        }
    }
    return !error->text[0];
}

void service_free(struct pam_service *service)
{
    for (struct stack *stack = service->stacks; stack < service->stacks + STACK_TYPES; stack++) {
        for (size_t i = 0; i < stack->count; i++)
            rule_free(&stack->rules[i]);
        free(stack->rules);
    }
    list_clear(&service->included);
}

bool rule_is(const struct rule *rule, const char *module)
{
    return rule->module && strcmp(base_name(rule->module), module) == 0;
}

bool rule_has(const struct rule *rule, const char *argument)
{
    for (int i = 0; i < rule->argc; i++)
        if (strcmp(rule->argv[i], argument) == 0)
            return true;
    return false;
}
