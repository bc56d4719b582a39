/* SPDX-License-Identifier: BSD-3-Clause */
#include "util/progress.h"

#include "util/confined/requests.h"
#include "util/report.h"
#include "util/units.h"

#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 14, LINE_BYTES = 256 };

#define REDRAW_SECONDS 0.2

double seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_show(const char *line)
{
    struct winsize window = {0};
    char shown[LINE_BYTES];

    if (is_confined()) {
        send_status(line);
        return;
    }
    if (!isatty(STDERR_FILENO))
        return;
    snprintf(shown, sizeof shown, "%s", line);
    /* A line that wraps cannot be overwritten. */
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1 &&
        window.ws_col <= sizeof shown)
        shown[window.ws_col - 1] = '\0';
    show_status(shown);
}

void progress_start(struct progress *progress, const char *label, const char *unit)
{
    *progress = (struct progress){.label = label,
                                  .unit = unit,
                                  .visible = label && (is_confined() || isatty(STDERR_FILENO)),
                                  .started = seconds_now()};
}

void progress_update(struct progress *progress, uint64_t done, double share)
{
    double now = seconds_now(), elapsed = now - progress->started;
    char line[LINE_BYTES];

    if (!progress->visible || now - progress->shown < REDRAW_SECONDS || elapsed <= 0)
        return;
    progress->shown = now;

    const char *rate = WITH_COMMAS((uint64_t)((double)done / elapsed));
    if (share > progress->share_at_start && share <= 1) {
        int full = (int)(share * BAR_WIDTH);
        snprintf(line, sizeof line, "%s [%.*s%*s] %3.0f%%, %s %s/s, %s left", progress->label, full,
                 "##############", BAR_WIDTH - full, "", share * 100, rate, progress->unit,
                 DURATION(elapsed * (1 - share) / (share - progress->share_at_start)));
    } else {
        snprintf(line, sizeof line, "%s: %s %s, %s/s", progress->label, WITH_COMMAS(done),
                 progress->unit, rate);
    }
    progress_show(line);
}

void progress_end(const struct progress *progress)
{
    if (progress->visible)
        progress_show("");
}
