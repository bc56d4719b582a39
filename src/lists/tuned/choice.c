/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/tuned/tuned.h"

bool portable_code_only;
