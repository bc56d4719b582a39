/* SPDX-License-Identifier: BSD-3-Clause */
/* Does the kernel's SELinux policy let our callers read the data, and write the notes? */
#ifndef BLOOMPW_DOCTOR_SELINUX_H
#define BLOOMPW_DOCTOR_SELINUX_H

#include "doctor/host.h"

/* Call it last, when `host` knows the files and the servers. It is silent without SELinux. */
void check_selinux(const struct host *host);

#endif
