/* SPDX-License-Identifier: BSD-3-Clause */
/* Between tests/support/stub.c and the test that loads it. */
#ifndef BLOOMPW_TESTS_STUB_H
#define BLOOMPW_TESTS_STUB_H

#ifndef NAME
#define NAME "unix"
#endif

/* pam_bloompw takes this password, and the stubs that have rules of their own refuse it. */
#define PICKY "kV8#qzXr2mT-pw"
/* Only the stubs that store nothing refuse this one. */
#define USED "wq3%Hn7zLx0b-Ty"

#endif
