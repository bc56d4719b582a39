/* SPDX-License-Identifier: BSD-3-Clause */
/* What the doctor found, as values. bloompw-doctor(8) lists their codes. */
#ifndef BLOOMPW_DOCTOR_FINDINGS_FINDINGS_H
#define BLOOMPW_DOCTOR_FINDINGS_FINDINGS_H

#include "policy/stringlist.h"
#include "util/report.h"

enum severity {
    LEVEL_OK,
    LEVEL_HINT,    /* nothing is wrong, but things could be better */
    LEVEL_UNKNOWN, /* it could not be examined, and counts neither for nor against */
    LEVEL_WARNING, /* it may not be meant, but lets no common password through */
    LEVEL_PROBLEM, /* the machine is not protected */
    LEVELS,
};

struct finding {
    enum severity level;
    const char *code; /* never changes its meaning */
    char *subject;    /* a file, a file's line, a service or a server */
    char *part;       /* which of the subject's options, databases and the like; or "" */
    char *group;      /* whose members alone it concerns; or "" */
    char *text;       /* begins with the subject */
    char *mend;       /* NULL unless it is a problem */
};

/* Zero it to start. */
struct findings {
    struct finding *items;
    size_t count;
    unsigned at_level[LEVELS];
    struct string_list covered;    /* the services and servers that ask us about a new password */
    struct string_list configured; /* the servers that would miss our plug-in */
    const char *group;             /* whose section is being examined, or NULL */
};

/*
 * Puts the subject in front of the text, unless it is there. Only the first finding with the same
 * level, code, subject and part is kept, and one for everybody makes that for a group needless.
 */
void add_finding(struct findings *findings, enum severity level, const char *code,
                 const char *subject, const char *part, const char *mend, const char *format, ...)
    PRINTF_LIKE(7);

/* For a finding that is about the whole of its subject. */
#define problem(findings, code, subject, ...)                                                      \
    add_finding(findings, LEVEL_PROBLEM, code, subject, "", __VA_ARGS__)
#define warning(findings, code, subject, ...)                                                      \
    add_finding(findings, LEVEL_WARNING, code, subject, "", NULL, __VA_ARGS__)
#define not_checked(findings, code, subject, ...)                                                  \
    add_finding(findings, LEVEL_UNKNOWN, code, subject, "", NULL, __VA_ARGS__)
#define hint(findings, code, subject, ...)                                                         \
    add_finding(findings, LEVEL_HINT, code, subject, "", NULL, __VA_ARGS__)
#define all_right(findings, code, subject, ...)                                                    \
    add_finding(findings, LEVEL_OK, code, subject, "", NULL, __VA_ARGS__)

static inline unsigned problems_in(const struct findings *findings)
{
    return findings->at_level[LEVEL_PROBLEM];
}

bool has_finding(const struct findings *findings, const char *code, const char *subject);

void findings_free(struct findings *findings);

#endif
