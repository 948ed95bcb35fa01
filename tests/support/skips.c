/* Criterion's closing line leaves skipped tests out, so they are listed here. */
#include <criterion/criterion.h>
#include <criterion/hooks.h>
#include <stdio.h>

ReportHook(POST_ALL)(struct criterion_global_stats *stats) {
    for (const struct criterion_suite_stats *suite = stats->suites; suite != NULL;
         suite = suite->next) {
        for (const struct criterion_test_stats *test = suite->tests; test != NULL;
             test = test->next) {
            if (test->test_status == CR_STATUS_SKIPPED && test->message != NULL) {
                fprintf(stderr, "[SKIP] %s::%s: %s\n", test->test->category, test->test->name,
                        test->message);
            }
        }
    }
}
