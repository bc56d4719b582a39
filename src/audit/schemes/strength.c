/* SPDX-License-Identifier: BSD-3-Clause */
#include "audit/schemes/strength.h"

#include "filter/bytes.h"

#include <string.h>

/* Windows and Samba have nothing better than NT, and OpenLDAP by itself nothing better than SSHA.
 */
static const struct {
    const char *name;
    bool is_too_weak;
} weakest_first[] = {
    {"clear", true},
    {"lm", true},
    {"descrypt", true},
    {"nt", false},
    {"md5", true},
    {"sha", true},
    {"sha256", true},
    {"sha384", true},
    {"sha512", true},
    {"smd5", true},
    {"ssha", false},
    {"ssha256", false},
    {"ssha384", false},
    {"ssha512", false},
    {"bsdicrypt", true},
    {"md5crypt", true},
    {"apr1", true},
    {"bsdmd5", true},
    {"sunmd5", true},
    {"sha1crypt", true},
    {"pbkdf2-sha1", false},
    {"pbkdf2-sha256", false},
    {"sha256crypt", false},
    {"sm3crypt", false},
    {"pbkdf2-sha512", false},
    {"sha512crypt", false},
    {"bcrypt", false},
    {"scrypt", false},
};

size_t strength_of(const char *scheme)
{
    size_t place = 0;

    while (place < COUNT_OF(weakest_first) && strcmp(weakest_first[place].name, scheme) != 0)
        place++;
    return place;
}

bool is_too_weak_to_keep(const char *scheme)
{
    size_t place = strength_of(scheme);

    return place < COUNT_OF(weakest_first) && weakest_first[place].is_too_weak;
}
