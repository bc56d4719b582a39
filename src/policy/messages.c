/* SPDX-License-Identifier: BSD-3-Clause */
#include "policy/messages.h"

#include "policy/options.h"

#include <libintl.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>

#define DOMAIN "bloompw"

enum { SHORT_REASON_MAX = 35 };

static const struct {
    const char *name, *text;
} reasons[REASONS] = {
    [REASON_NONE] = {.name = "none", .text = ""},
    [REASON_SHORT] = {.name = "short", .text = ""},
    [REASON_LONG] = {.name = "long", .text = N_("it is longer than 512 bytes")},
    [REASON_LISTED] = {.name = "listed", .text = N_("it is too common")},
    [REASON_DISGUISED] = {.name = "disguised",
                          .text = N_("it is a common choice with predictable changes")},
    [REASON_JOINED] = {.name = "joined", .text = N_("it is a few common choices joined together")},
    [REASON_DATE] = {.name = "date", .text = N_("it is mostly a date")},
    [REASON_KEYBOARD] = {.name = "keyboard", .text = N_("it is mostly a run of neighbouring keys")},
    [REASON_SEQUENCE] = {.name = "sequence", .text = N_("it is mostly a simple sequence")},
    [REASON_REPEAT] = {.name = "repeat", .text = N_("it is mostly repetition")},
    [REASON_HOST] = {.name = "host", .text = N_("it is based on the name of this computer")},
    [REASON_BADWORD] = {.name = "badword",
                        .text = N_("it is based on a term that this site forbids")},
    [REASON_GECOS] = {.name = "gecos",
                      .text = N_("it is based on the account holder's name or details")},
    [REASON_USER] = {.name = "user", .text = N_("it is based on the account name")},
    [REASON_OLD] = {.name = "old", .text = N_("it is too close to the previous one")},
    [REASON_GUESSABLE] = {.name = "guessable", .text = N_("it is too easy to guess")},
    [REASON_CONTAINS] = {.name = "contains",
                         .text = N_("it contains a term that this site forbids")},
    [REASON_LENGTH] = {.name = "length",
                       .text = N_("it is too short for so few kinds of characters")},
    [REASON_PHRASE] = {.name = "phrase", .text = N_("its words are too predictable together")},
    [REASON_WORD] = {.name = "word", .text = N_("it is just one word, name or saying")},
};

static const char *const faults[] = {
    [FAULT_SYSTEM] = "a system call failed",
    [FAULT_NOT_A_FILTER] = "not a bloompw filter",
    [FAULT_UNSUPPORTED] = "a kind of filter that this version of bloompw cannot read",
    [FAULT_HEADER] = "damaged: the header is not valid",
    [FAULT_LENGTH] = "damaged: the file is not as long as its header says",
    [FAULT_BLOCK] = "damaged: a block fails its checksum",
    [FAULT_NOT_REGULAR] = "untrusted: not a regular file",
    [FAULT_OWNER] = "untrusted: it does not belong to root",
    [FAULT_WRITABLE] = "untrusted: its group or others can write to it",
    [FAULT_RELATIVE] = "untrusted: not an absolute path",
    [FAULT_DANGLING] = "a symbolic link leads to nothing; is its volume mounted?",
    [FAULT_NO_FILTER] = "no filter (*.bloom) found",
    [FAULT_GONE] = "missing, though it is installed with bloompw",
    [FAULT_LOST] = "missing, though \"bloompw update\" made it; is its volume mounted?",
    [FAULT_NOT_TEXT] = "not a text file in one encoding that can be told",
    [FAULT_TOO_LARGE] = "larger than 1 MiB, which is the limit for one file; split it into several",
    [FAULT_NO_GROUP] = "no such group was found",
    [FAULT_SECTION] = "a section begins with a line of the form [group NAME]",
    [FAULT_MODEL] = "damaged, or not a model that this version of bloompw can read",
    [FAULT_WORDS] = "not a sorted list of at least 1,024 different words",
    [FAULT_NO_PHRASE] = "the settings accept no passphrase of up to 32 of these words",
    [FAULT_NAMES] = "longer than 64 KiB together",
    [FAULT_CHANGING] = "the filters kept changing while they were being opened",
};

/* Only once, since it takes a lock for which a forked child could wait for ever. */
static __attribute__((constructor)) void find_translations(void)
{
    bindtextdomain(DOMAIN, LOCALE_DIR);
}

const char *translate(const char *text)
{
    return dgettext(DOMAIN, text);
}

const char *reason_name(enum reason reason)
{
    return reasons[reason].name;
}

static const char *untranslated_reason(const struct verdict *verdict)
{
    if (verdict->reason == REASON_LISTED && verdict->is_breached)
        return N_("it is on a list of breached passwords");
    return reasons[verdict->reason].text;
}

const char *reason_text(const struct verdict *verdict, const struct settings *settings,
                        char out[MESSAGE_MAX])
{
    if (verdict->reason == REASON_SHORT)
        snprintf(out, MESSAGE_MAX, translate("it is shorter than %d characters"), settings->minlen);
    else
        snprintf(out, MESSAGE_MAX, "%s", translate(untranslated_reason(verdict)));
    return out;
}

/* Has the user tried several words already? */
static bool needs_random_words(const struct verdict *verdict)
{
    return verdict->has_many_words || verdict->reason == REASON_PHRASE;
}

static const char *advice_without_shell(const struct verdict *verdict)
{
    if (verdict->reason == REASON_CONTAINS)
        return N_("Leave that term out, in any spelling.");
    if (needs_random_words(verdict))
        return N_("Try words that are picked at random, such as from different pages of a book.");
    return N_("Try five or more unrelated words, such as from different pages of a book.");
}

static const char *advice_for(const struct verdict *verdict, enum advice_kind kind)
{
    if (verdict->reason == REASON_LONG)
        return N_("Less is recovered at login. Try a shorter one.");
    if (kind == ADVICE_WITHOUT_SHELL)
        return advice_without_shell(verdict);
    if (verdict->reason == REASON_CONTAINS)
        return N_(
            "Leave that term out, in any spelling; \"bloompw suggest\" makes up a passphrase.");
    if (kind == ADVICE_BESIDE_OTHER_RULES)
        return N_("Run \"bloompw suggest\" for a password that suits the rules here.");
    if (needs_random_words(verdict))
        return N_("Try words that are picked at random; \"bloompw suggest\" makes some up.");
    return N_("Try five or more unrelated words; \"bloompw suggest\" makes some up.");
}

/*
 * The password dialogs of MATE and GNOME drive passwd, and pick what to show by the first of these
 * that they find in its output: "recovered" (the output itself), "short" or "longer", "simple",
 * "similar". Each refusal has the one that is true of it. GNOME's reads only 64 bytes, so where the
 * reason is long, the keyword goes in front of it.
 */
const char *refusal_lines(const struct verdict *verdict, const struct settings *settings,
                          enum advice_kind kind, char out[MESSAGE_MAX])
{
    enum reason reason = verdict->reason;
    const char *keyword = translate(reason == REASON_OLD ? N_("Too similar") : N_("Too simple"));
    const char *advice = translate(advice_for(verdict, kind));
    char clause[MESSAGE_MAX];

    reason_text(verdict, settings, clause);
    if (reason == REASON_SHORT || reason == REASON_LONG || reason == REASON_LENGTH)
        snprintf(out, MESSAGE_MAX, "%.300s.\n%s", clause, advice);
    else if (strlen(untranslated_reason(verdict)) <= SHORT_REASON_MAX)
        snprintf(out, MESSAGE_MAX, "%.300s.\n%s. %s", clause, keyword, advice);
    else
        snprintf(out, MESSAGE_MAX, "%s: %.300s.\n%s", keyword, clause, advice);
    return out;
}

const char *warning_lines(const struct verdict *verdict, const struct settings *settings,
                          enum advice_kind kind, char out[MESSAGE_MAX])
{
    char clause[MESSAGE_MAX];

    snprintf(out, MESSAGE_MAX, "%.300s.\n%s", reason_text(verdict, settings, clause),
             translate(advice_for(verdict, kind)));
    return out;
}

char *blank_controls(char *text)
{
    for (size_t at = 0, size = strlen(text); at < size;) {
        size_t start = at;

        if (!text_is_printable(text_next(text, size, &at)))
            memset(text + start, ' ', at - start);
    }
    return text;
}

const char *site_advice(const struct settings *settings, const char *before, char out[MESSAGE_MAX])
{
    const char *advice = list_last(&settings->advice, "");

    snprintf(out, MESSAGE_MAX, "%s%s", *advice ? before : "", advice);
    blank_controls(out + (*advice ? strlen(before) : 0));
    return out;
}

const char *fault_text(const struct fault *fault, char out[MESSAGE_MAX])
{
    locale_t english = fault->kind == FAULT_SYSTEM ? newlocale(LC_ALL_MASK, "C", NULL) : NULL;

    snprintf(out, MESSAGE_MAX, "%s: %s", fault->path,
             english ? strerror_l(fault->error_number, english) : faults[fault->kind]);
    if (english)
        freelocale(english);
    return out;
}

const char *ignored_text(const struct setting *setting, char out[MESSAGE_MAX])
{
    int used = 0;

    if (setting->file)
        used = snprintf(out, MESSAGE_MAX, "%.500s:%u: ", setting->file, setting->line);
    if (setting->complaint)
        snprintf(out + used, (size_t)(MESSAGE_MAX - used), "\"%.80s\" %s", setting->name,
                 setting->complaint);
    else if (setting->option)
        snprintf(out + used, (size_t)(MESSAGE_MAX - used),
                 "malformed option \"%.80s\": it takes %s", setting->name,
                 setting->option->expected);
    else
        snprintf(out + used, (size_t)(MESSAGE_MAX - used), "unknown option \"%.80s\"",
                 setting->name);
    return out;
}
