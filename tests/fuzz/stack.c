/* SPDX-License-Identifier: BSD-3-Clause */
/* The doctor's reading of a PAM stack. What follows a form feed is the file "more". */
#include "doctor/checks.h"
#include "fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct findings findings = {.count = 0};
    struct dialect dialect = {
        .confdir = ".", .is_debian = size % 2, .has_line_buffer = size % 4 < 2};
    struct pam_service service;

    /* An include by a path would read this machine's files. */
    if (memchr(data, '/', size) || memmem(data, size, "conf=", strlen("conf=")))
        return 0;

    /* No line can name the first, since # begins a comment. */
    static struct scratch_file main_file = {.name = "#service"}, included = {.name = "more"};
    const uint8_t *feed = memchr(data, '\f', size);
    size_t first = feed ? (size_t)(feed - data) : size;

    fill_file(&main_file, data, first);
    first += feed != NULL;
    fill_file(&included, data + first, size - first);
    if (service_read(&service, &dialect, main_file.name, &(struct error){.text = ""})) {
        modules_identify(&service, 0);

        struct prediction prediction = check_flow(&(struct host){.findings = &findings}, "fuzz",
                                                  &service.stacks[STACK_PASSWORD]);
        require(problems_in(&findings) > 0 ||
                (prediction.strong_is_stored && !prediction.common_is_stored));
        check_login(&service, &findings);
    }
    service_free(&service);
    findings_free(&findings);
    return 0;
}
