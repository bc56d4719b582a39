/* SPDX-License-Identifier: BSD-3-Clause */
/*
 * Reads one line, and exits with 0 if it is accepted as a password, 1 if not, and 2 on a fault.
 * Its arguments are overrides, such as minlen=12.
 *
 *     cc check.c $(pkg-config --cflags --libs bloompw) -o check
 */
#include <bloompw.h>

#include <locale.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv)
{
    char password[1024] = ""; /* a longer line is cut, and still refused for its length */

    setlocale(LC_ALL, "");
    setvbuf(stdin, NULL, _IONBF, 0); /* so that stdio keeps no copy */

    bloompw_policy *policy = bloompw_open(NULL, argc > 1 ? (const char *const *)argv + 1 : NULL);
    if (!policy) {
        perror("bloompw_open");
        return 2;
    }
    if (fgets(password, sizeof password, stdin))
        password[strcspn(password, "\n")] = '\0';

    bloompw_verdict *verdict = bloompw_judge(policy, password, NULL, NULL, NULL);
    enum bloompw_result result = bloompw_verdict_result(verdict);
    for (volatile char *byte = password; byte < password + sizeof password; byte++)
        *byte = '\0';

    if (result == BLOOMPW_ACCEPTED)
        printf("accepted: about %.0f bits\n", bloompw_verdict_bits(verdict));
    else if (result == BLOOMPW_REFUSED)
        printf("refused: %s\n", bloompw_verdict_message(verdict));
    else
        fprintf(stderr, "fault: %s\n", bloompw_verdict_fault(verdict));
    bloompw_verdict_free(verdict);
    bloompw_close(policy);
    return result == BLOOMPW_ACCEPTED ? 0 : result == BLOOMPW_REFUSED ? 1 : 2;
}
