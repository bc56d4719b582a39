/* SPDX-License-Identifier: BSD-3-Clause */
/* The checks of one examination, and what they share. Each adds to the findings. */
#ifndef BLOOMPW_DOCTOR_CHECKS_H
#define BLOOMPW_DOCTOR_CHECKS_H

#include "doctor/findings/findings.h"
#include "doctor/findings/origins.h"
#include "doctor/scope.h"
#include "pamstack/modules.h"
#include "policy/messages.h"

/* What reading a filter through has shown. A large one takes long, so it is read once. */
struct measured;

struct host {
    const struct scope *scope;
    struct findings *findings;
    uid_t owner;      /* whose files the module would trust, beside root's */
    bool is_live;     /* the stacks are the system's own, and not a trial's */
    bool has_wrapper; /* programs that ask cracklib get our verdict */
    struct measured *measured;
    struct string_list examined_filters;
    struct string_list opened;  /* each file and directory that a verdict opens */
    struct string_list passed;  /* the directories and links on the way to those */
    struct string_list domains; /* SELinux's, of the servers that use bloompw */
    struct string_list notes;   /* the directories of notes that logins write to */
};

/* flow.c: what a password stack does with a common password, and with a strong one. */
struct prediction {
    bool common_is_stored;           /* for some user, by some way of typing */
    bool strong_is_stored;           /* for the users of every module that stores, with success */
    const struct rule *late_checker; /* can fail a change that is stored already */
};

/* Follows every path through the stack, and reports each way in which it can go wrong. */
struct prediction check_flow(const struct host *host, const char *service,
                             const struct stack *stack);

/* The same for a stack that need not be able to store a good password. */
void check_leaks(const struct host *host, const char *service, const struct stack *stack);

static inline void report_too_complex(const struct stack *stack, struct findings *findings)
{
    problem(findings, "stack-too-complex", stack->rules[0].place, "make the stack simpler",
            "the stack has too many paths to follow");
}

/* undoing.c: can a change that fails store a password, or can a checker's refusal be undone? */
void check_undoing(const struct stack *stack, struct findings *findings);

/* Has pam_pwquality the dictionary that it needs? */
void check_dictionary(const struct stack *password_stack, struct findings *findings);

/* Has pam_pwquality left the stack, with settings that ask for more than ours? */
void check_what_pwquality_left(const struct host *host, const struct stack *password_stack);

/* Does the hash that pam_unix stores depend on the whole password that was judged? */
void check_hashing(const struct stack *password_stack, struct findings *findings);

/* The auth and account stacks: the check at login, and changes that are made while logging in. */
void check_login(const struct pam_service *service, struct findings *findings);

/* Can our auth or account line, with these settings, ever demand a new password? */
void check_demands(struct host *host, enum stack_type type, const struct traced *traced);

/* Would a line of ours work? `asks_wrapper`: another module of its stack asks bloompw-cracklib. */
void check_health(struct host *host, const struct rule *rule, enum stack_type type,
                  bool asks_wrapper);

/* Is bloompw-cracklib what the dynamic linker finds? And does a module of this stack ask it? */
bool wrapper_is_in_force(void);
bool check_cracklib(struct host *host, const struct stack *password_stack);

/* Are the filters that the settings name whole, useful, private, and all that was meant? */
void check_filters(struct host *host, const struct traced *traced);
void report_fault(const struct fault *fault, const struct traced *traced,
                  struct findings *findings);

/* Is one filter undamaged and not overfull? If it is of a dump: is that all there, and recent? */
void check_filter(struct host *host, const struct trusted_filter *trusted);
void forget_measured(struct host *host);

/* Could another user tell from the page cache which of a filter's pages a lookup reads? */
void check_traces(const struct filter *filter, struct findings *findings);

/* Is all that is in the site's lists in force? */
void check_site_lists(const struct host *host, const struct filterset *set);

/* Mistakes with the site's terms that the module cannot notice. The first is part of the second. */
void check_term_file(const char *path, struct findings *findings);
void check_for_path(const struct setting *setting, const char *place, struct findings *findings);
void check_terms(const struct setting *setting, const char *place, uid_t owner,
                 struct findings *findings);

/* The module's trust, which also notes in `host` each path that is opened or passed. */
struct trust watching_trust(struct host *host);

/* These three come last, when `host` knows the files and the servers. */
void check_ordinary_access(const struct host *host); /* can any user read them? */
void check_strays(const struct host *host);  /* is there a file beside them that nothing reads? */
void check_selinux(const struct host *host); /* does the policy let our callers use them? */

#endif
