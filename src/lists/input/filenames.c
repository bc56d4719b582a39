/* SPDX-License-Identifier: BSD-3-Clause */
#include "lists/input/filenames.h"

#include "filter/bytes.h"
#include "util/memory.h"
#include "util/system.h"

#include <strings.h>

static bool ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcmp(text + strlen(text) - strlen(end), end) == 0;
}

size_t stem_before(const char *name, const char *ending)
{
    static const char *const compressors[] = {".gz", ".bz2", ".xz", ".zst"};
    size_t size = strlen(name);

    for (size_t i = 0; i < sizeof compressors / sizeof *compressors; i++)
        if (ends_with(name, compressors[i]))
            size -= strlen(compressors[i]);
    if (size <= strlen(ending) ||
        strncasecmp(name + size - strlen(ending), ending, strlen(ending)) != 0)
        return 0;
    return size - strlen(ending);
}

char *affix_file_of(const char *path)
{
    size_t stem = stem_before(path, ".dic");

    return stem > 0 ? format_string("%.*s.aff", (int)stem, path) : NULL;
}

const char *ignored_by_name(const char *path)
{
    const char *name = base_name(path);

    if (name[0] == '.')
        return "a hidden file";
    if (strcmp(name, "sha1.index") == 0 || strcmp(name, "ntlm.index") == 0)
        return "the downloader's index";
    if (stem_before(name, ".aff") > 0)
        return "a dictionary's affix file";
    return ends_with(name, ".bloom") ? "a filter" : NULL;
}

bool is_named_like_readme(const char *name)
{
    static const char *const stems[] = {"readme",  "license",   "licence",
                                        "copying", "copyright", "notice",
                                        "authors", "changelog", "contributing"};

    name = base_name(name);
    for (size_t i = 0; i < COUNT_OF(stems); i++)
        if (strncasecmp(name, stems[i], strlen(stems[i])) == 0 &&
            strchr(".", name[strlen(stems[i])]))
            return true;
    return strncmp(name, "README", 6) == 0 || stem_before(name, ".md") > 0;
}

static bool has_ending(const char *name, const char *const *endings)
{
    while (*endings && stem_before(name, *endings) == 0)
        endings++;
    return *endings;
}

bool is_named_like_document(const char *name)
{
    return has_ending(name, (const char *const[]){".xlsx", ".xlsm", ".docx", ".pptx", ".ods",
                                                  ".odt", ".odp", ".numbers", ".pages", NULL});
}

static bool is_in_hidden_directory(const char *path)
{
    for (const char *slash; (slash = strchr(path, '/')); path = slash + 1)
        if (path[strspn(path, ".")] != '/' &&
            (path[0] == '.' || strncmp(path, "__MACOSX/", 9) == 0))
            return true;
    return false;
}

const char *left_out_of_update(const char *path)
{
    static const char *const copies[] = {"~",         ".bak",       ".orig",   ".save",    ".swp",
                                         ".dpkg-old", ".dpkg-dist", ".rpmnew", ".rpmsave", NULL};
    const char *name = base_name(path);

    if (has_ending(name, copies) || (name[0] == '#' && ends_with(name, "#")) ||
        strncmp(name, "~$", 2) == 0)
        return "an old copy";
    if (is_in_hidden_directory(path))
        return "a hidden file";
    if (ends_with(name, OPTIONS_SUFFIX))
        return "options, which count only outside archives";
    return is_named_like_readme(name) ? "its name is that of a README or a licence; if it is a "
                                        "list, give it another, such as words.txt"
                                      : ignored_by_name(path);
}
