/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/command.h"

#include "filter/bytes.h"
#include "paths.h"

#include <fcntl.h>
#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

static const struct command *const commands[] = {
    &update_command, &check_command,  &suggest_command, &doctor_command,
    &config_command, &audit_command,  &report_command,  &guesses_command,
    &fetch_command,  &build_command,  &add_command,     &query_command,
    &info_command,   &verify_command, &plan_command,    &installer_command,
};

static void print_usage(FILE *stream)
{
    fputs("Usage: bloompw COMMAND [OPTION]...\n"
          "Build and try the filters with which pam_bloompw refuses common passwords.\n\n",
          stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i]->summary)
            fprintf(stream, "  %-9s%s\n", commands[i]->name, commands[i]->summary);
    fputs("\nExit status: 0 yes or done, 1 no, 2 error.\n"
          "\"bloompw help COMMAND\" shows a command's options, as does COMMAND --help.\n"
          "bloompw(8) is the manual, and --version or -V shows the version.\n\n"
          "Example:\n  sudo cp our-words.txt " LISTS_DIR " && sudo bloompw update\n",
          stream);
}

static int dispatch(int argc, char **argv, struct error *error)
{
    bool wants_help = argc > 2 && strcmp(argv[1], "help") == 0;
    const char *name = argc > 1 ? argv[1 + wants_help] : "";

    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) != 0)
            continue;
        if (!wants_help)
            return commands[i]->run(&(struct arguments){.command = commands[i],
                                                        .argc = argc - 1,
                                                        .argv = argv + 1},
                                    error)
                       ? EXIT_YES
                       : EXIT_NO;
        print_help(commands[i]);
        return EXIT_YES;
    }
    if (strcmp(name, "--version") == 0 || strcmp(name, "-V") == 0) {
        puts("bloompw " VERSION);
        return EXIT_YES;
    }
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_YES;
    }
    print_usage(stderr);
    if (argc > 1)
        error_set(error, "unknown command \"%s\"", name);
    return EXIT_ERROR;
}

/* Otherwise a filter could be opened as stderr, and notes would be written into it. */
static bool occupy_standard_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", fd ? O_RDONLY : O_WRONLY) != fd)
            return false;
    return true;
}

int main(int argc, char **argv)
{
    static char output_buffer[1 << 16]; /* our own, to be wiped: results may be passwords */
    static char note_buffer[1 << 13];   /* so that a note is one write, and one line of a log */
    struct error error = {.text = ""};

    if (!occupy_standard_descriptors())
        return EXIT_ERROR;
    setvbuf(stdout, output_buffer, isatty(STDOUT_FILENO) ? _IOLBF : _IOFBF, sizeof output_buffer);
    setvbuf(stderr, note_buffer, _IOLBF, sizeof note_buffer);
    setlocale(LC_MESSAGES, "");
    setlocale(LC_CTYPE, "");
    setrlimit(RLIMIT_CORE, &(struct rlimit){.rlim_cur = 0, .rlim_max = 0});
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is an error like a full disk */
#ifdef M_MMAP_THRESHOLD
    /* Fixing the threshold makes malloc() give large buffers back, which --memory relies on. */
    mallopt(M_MMAP_THRESHOLD, 256 << 10);
    mallopt(M_TRIM_THRESHOLD, 512 << 10);
#endif

    int status = dispatch(argc, argv, &error);
    if (fflush(stdout) != 0 || ferror(stdout))
        error_set_errno(&error, "cannot write the results");
    explicit_bzero(output_buffer, sizeof output_buffer);
    if (error.text[0])
        note("%s", error.text);
    return error.text[0] ? EXIT_ERROR : status;
}
