/* SPDX-License-Identifier: BSD-3-Clause */
/* Nettle 4 dropped the length argument of its digest functions. */
#ifndef BLOOMPW_FILTER_DIGEST_H
#define BLOOMPW_FILTER_DIGEST_H

#include <nettle/version.h>

#if NETTLE_VERSION_MAJOR >= 4
#define NETTLE_FINISH(function, context, digest) function(context, digest)
#else
#define NETTLE_FINISH(function, context, digest) function(context, sizeof(digest), digest)
#endif

#endif
