/* SPDX-License-Identifier: BSD-3-Clause */
#include "pamstack/lines.h"

#include "util/memory.h"
#include "util/report.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OLD_LINE_BYTES = 1024, LINE_BYTES = 1 << 16 };

/* A carriage return is not among them, so a file with CRLF names modules that do not exist. */
#define SPACE " \t\n"

bool pam_file_open(struct pam_file *file, char *path)
{
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    struct stat status;

    /* To libpam a directory, or /dev/null, is an empty file. */
    if (fd >= 0 && fstat(fd, &status) == 0 && !S_ISREG(status.st_mode)) {
        close(fd);
        fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
    }
    *file = (struct pam_file){.stream = fd >= 0 ? fdopen(fd, "r") : NULL, .path = path};
    if (!file->stream)
        free(path);
    return file->stream;
}

/* Returns how much of `piece` to keep if the line goes on after it, and otherwise 0. */
static size_t cut_piece(char *piece, size_t size)
{
    char *comment = strchr(piece, '#');

    if (comment) {
        *comment = '\0';
        return 0;
    }
    while (size > 0 && piece[size - 1] && strchr(SPACE, piece[size - 1]))
        size--;
    if (size == 0 || piece[size - 1] != '\\')
        return 0;
    piece[size - 1] = ' ';
    return size;
}

char *pam_file_next_line(struct pam_file *file, const struct dialect *dialect)
{
    size_t capacity = dialect->has_line_buffer ? OLD_LINE_BYTES : LINE_BYTES, used = 0;
    char line[LINE_BYTES];

    for (long start = ftell(file->stream);
         capacity - used > 1 && fgets(line + used, (int)(capacity - used), file->stream);
         start = ftell(file->stream)) {
        char *piece = line + used;
        bool is_empty = strchr("#", piece[strspn(piece, SPACE)]);

        file->line += strchr(piece, '\n') || feof(file->stream);
        /* An old libpam lets a continued line go on past blank lines and comments. */
        if (is_empty && (used == 0 || dialect->has_line_buffer))
            continue;

        /* A new libpam sees a backslash after a zero byte, and the lines that it joins are lost. */
        size_t kept =
            cut_piece(piece, dialect->has_line_buffer ? strlen(piece)
                                                      : (size_t)(ftell(file->stream) - start));
        used += kept;
        if (kept == 0 && (dialect->has_line_buffer || line[strspn(line, SPACE)]))
            return format_string("%s", line);
        if (kept == 0)
            used = 0;
    }
    file->broken = used > 0;
    return NULL;
}

void pam_file_close(struct pam_file *file)
{
    fclose(file->stream);
    free(file->path);
}

char *pam_next_word(char **rest)
{
    char *word = *rest + strspn(*rest, SPACE), *end;

    if (*word == '\0')
        return NULL;
    if (*word == '[') {
        char *to = end = ++word;
        for (; *end && *end != ']'; end++) {
            end += end[0] == '\\' && end[1] == ']';
            *to++ = *end;
        }
        *rest = end + (*end != '\0');
        *to = '\0';
        return word;
    }
    end = word + strcspn(word, SPACE);
    *rest = end + (*end != '\0');
    *end = '\0';
    return word;
}
