#include <psxfmv/report.h>

#include <stdarg.h>
#include <stdio.h>

#include "decoder/base/text.h"

bool psxfmv_fail(psxfmv_report *report, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report->error, sizeof report->error, format, arguments);
    va_end(arguments);
    psxfmv_text_make_printable(report->error);
    return false;
}

bool psxfmv_warn(psxfmv_report *report, const char *format, ...) {
    char message[PSXFMV_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (report->strict) {
        return psxfmv_fail(report, "%s", message);
    }
    if (report->on_warning != NULL) {
        psxfmv_text_make_printable(message);
        report->on_warning(report->context, message);
    }
    return true;
}

bool psxfmv_advance(psxfmv_report *report, psxfmv_progress progress) {
    return report->on_progress == NULL || report->on_progress(report->context, &progress) ||
           psxfmv_fail(report, "interrupted while %s", progress.activity);
}
