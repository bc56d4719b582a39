/* SPDX-License-Identifier: BSD-3-Clause */
/* libbloompw: the verdict of pam_bloompw, for any program. See libbloompw(3). */
#ifndef BLOOMPW_H
#define BLOOMPW_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Enough for any suggestion, with its final zero. */
#define BLOOMPW_SUGGESTION_SIZE 513

/* Where the settings come from. Any number of threads may use one at the same time. */
typedef struct bloompw_policy bloompw_policy;

/* An outcome. It holds no part of the password. Every function takes NULL for a fault. */
typedef struct bloompw_verdict bloompw_verdict;

/* No result is 0, so that memory which was never set does not read as "accepted". */
enum bloompw_result { BLOOMPW_ACCEPTED = 1, BLOOMPW_REFUSED = 2, BLOOMPW_FAULT = 3 };

/* These numbers never change. Later releases may add to them. */
enum bloompw_reason {
    BLOOMPW_REASON_NONE = 0,
    BLOOMPW_REASON_SHORT = 1,
    BLOOMPW_REASON_LONG = 2,
    BLOOMPW_REASON_LISTED = 3,
    BLOOMPW_REASON_DISGUISED = 4,
    BLOOMPW_REASON_JOINED = 5,
    BLOOMPW_REASON_DATE = 6,
    BLOOMPW_REASON_KEYBOARD = 7,
    BLOOMPW_REASON_SEQUENCE = 8,
    BLOOMPW_REASON_REPEAT = 9,
    BLOOMPW_REASON_HOST = 10,
    BLOOMPW_REASON_BADWORD = 11,
    BLOOMPW_REASON_GECOS = 12,
    BLOOMPW_REASON_USER = 13,
    BLOOMPW_REASON_OLD = 14,
    BLOOMPW_REASON_GUESSABLE = 15,
    BLOOMPW_REASON_CONTAINS = 16,
    BLOOMPW_REASON_LENGTH = 17,
    BLOOMPW_REASON_PHRASE = 18,
    BLOOMPW_REASON_WORD = 19
};

/*
 * `conf` is the absolute path of a configuration file, or NULL for the system's. `overrides` is
 * NULL, or options of pam_bloompw(8) such as "minlen=12", ending with NULL. Returns NULL and sets
 * errno to EINVAL for an override that is not valid, or to ENOMEM. Each verdict uses the files as
 * they are then, so trouble with them shows there.
 */
bloompw_policy *bloompw_open(const char *conf, const char *const *overrides);

/* The same. `why` gets the cause of a failure, in English. Since 1.2. */
bloompw_policy *bloompw_open_explained(const char *conf, const char *const *overrides, char *why,
                                       size_t size);

void bloompw_close(bloompw_policy *policy);

/* The library's version, such as "1.2.0". Since 1.2. */
const char *bloompw_version(void);

/* The least length in force for `user`, who may be NULL; -1 if that cannot be told. Since 1.2. */
int bloompw_minlen(bloompw_policy *policy, const char *user);

/*
 * Judges a new password. The last three may be NULL. With a user and no full name, the system is
 * asked for that user's; "" prevents this.
 */
bloompw_verdict *bloompw_judge(bloompw_policy *policy, const char *password, const char *user,
                               const char *full_name, const char *old_password);

/*
 * Writes a random passphrase that the policy accepts for `user`, who may be NULL. It has at least
 * `words` words; 0 is the default. Unless the result is BLOOMPW_ACCEPTED, `out` is left empty.
 */
bloompw_verdict *bloompw_suggest(bloompw_policy *policy, const char *user, unsigned words,
                                 char *out, size_t size);

void bloompw_verdict_free(bloompw_verdict *verdict);

/* A password that the remaining checks refuse is BLOOMPW_REFUSED, even if there was a fault too. */
enum bloompw_result bloompw_verdict_result(const bloompw_verdict *verdict);

/* 1 if the change may go ahead: it is accepted, or enforcing=0 or on_error=allow lets it pass. */
int bloompw_verdict_permits(const bloompw_verdict *verdict);

enum bloompw_reason bloompw_verdict_reason(const bloompw_verdict *verdict);

/* One stable word for logs, such as "listed". */
const char *bloompw_verdict_reason_name(const bloompw_verdict *verdict);

/* For the user, in the caller's language: a clause such as "it is too common". "" if accepted. */
const char *bloompw_verdict_message(const bloompw_verdict *verdict);

/* The site's own line to show after that, from advice=. "" if there is none. Since 1.2. */
const char *bloompw_verdict_advice(const bloompw_verdict *verdict);

/* For the administrator, in English: the file and the cause. NULL if nothing was at fault. */
const char *bloompw_verdict_fault(const bloompw_verdict *verdict);

/* For the administrator, in English: settings that were ignored. NULL if none was. Since 1.2. */
const char *bloompw_verdict_warning(const bloompw_verdict *verdict);

/* An estimate of log2 of the guesses that it takes. It derives from the password: never log it. */
double bloompw_verdict_bits(const bloompw_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
