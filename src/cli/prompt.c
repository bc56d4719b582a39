/* SPDX-License-Identifier: BSD-3-Clause */
#include "cli/prompt.h"

#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

static struct termios normal_terminal;

static void restore_and_die(int number)
{
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &normal_terminal);
    signal(number, SIG_DFL);
    raise(number);
}

static int next_byte(struct prompt *prompt, struct error *error)
{
    if (prompt->next == prompt->filled && !prompt->ended) {
        fflush(stdout);
        ssize_t got = read(STDIN_FILENO, prompt->buffer, sizeof prompt->buffer);
        if (got < 0)
            error_set_errno(error, "cannot read standard input");
        prompt->ended = got <= 0;
        prompt->next = 0;
        prompt->filled = got > 0 ? (size_t)got : 0;
    }
    return prompt->ended ? EOF : (unsigned char)prompt->buffer[prompt->next++];
}

static bool read_line(struct prompt *prompt, struct error *error)
{
    char *password = prompt->password;
    int byte = next_byte(prompt, error);
    size_t size = 0;

    if (byte == '\n' && prompt->after_cr)
        byte = next_byte(prompt, error);
    if (byte == EOF)
        return false;
    explicit_bzero(password, sizeof prompt->password);
    for (; byte != EOF && byte != '\n' && byte != '\r'; byte = next_byte(prompt, error)) {
        if (byte == 0)
            return fail(error,
                        "standard input has a zero byte, which no password can; is it UTF-16?");
        if (size + 1 < sizeof prompt->password)
            password[size++] = (char)byte;
        if (size == 3 && memcmp(password, "\xEF\xBB\xBF", 3) == 0) /* a byte-order mark */
            size = 0;
    }
    password[size] = '\0';
    prompt->after_cr = byte == '\r';
    return !error->text[0];
}

bool prompt_next(struct prompt *prompt, struct error *error)
{
    if (prompt->filled == 0 && !prompt->ended)
        prompt->is_terminal = tcgetattr(STDIN_FILENO, &normal_terminal) == 0;
    if (!prompt->is_terminal || prompt->ended)
        return read_line(prompt, error);

    struct termios silent = normal_terminal;
    silent.c_lflag &= ~(tcflag_t)ECHO;
    signal(SIGINT, restore_and_die);
    signal(SIGQUIT, restore_and_die);
    signal(SIGTERM, restore_and_die);
    signal(SIGTSTP, SIG_IGN); /* the shell would turn echo back on */
    if (tcsetattr(STDIN_FILENO, TCSAFLUSH, &silent) != 0)
        return fail_errno(error, "cannot turn off the terminal's echo");
    fflush(stdout);
    fputs("Password: ", stderr);
    fflush(stderr);

    bool got = read_line(prompt, error);
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &normal_terminal);
    fputs("\n", stderr);
    return got && prompt->password[0];
}
