/* The folders of a plan. A disc cannot make a link, but it could name one that is already there. */
#include <stdlib.h>
#include <sys/stat.h>

#include "decoder/export/writer.h"

static bool check_no_link(const char *path, psxfmv_report *report) {
    struct stat status;
    return lstat(path, &status) != 0 || S_ISDIR(status.st_mode) || S_ISREG(status.st_mode) ||
           psxfmv_fail(report, "%s: it is a link or a device, which extract does not write through",
                       path);
}

static bool check_frames(const psxfmv_task *task, psxfmv_report *report) {
    file_sequence sequence = sequence_of(task->path, task->format, &task->item);
    bool ok = true;
    while (ok && sequence.done < sequence.last) {
        char *name = psxfmv_sequence_name(&sequence, report);
        ok = name != NULL && check_no_link(name, report);
        free(name);
    }
    return ok;
}

static bool check_path(const psxfmv_task *task, size_t folder_length, psxfmv_report *report) {
    bool ok = true;
    for (char *slash = task->path + folder_length;
         ok && (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = 0;
        ok = check_no_link(task->path, report);
        *slash = '/';
    }
    return ok &&
           (is_sequence(task) ? check_frames(task, report) : check_no_link(task->path, report));
}

bool psxfmv_plan_run(const psxfmv_media *media, const char *folder, const psxfmv_plan *plan,
                     const psxfmv_export_options *options, psxfmv_report *report) {
    bool ok = true;
    for (size_t i = 0; ok && i < plan->count; i++) {
        ok = check_path(&plan->tasks[i], strlen(folder), report) &&
             psxfmv_file_make_folders(plan->tasks[i].path, report);
    }
    return ok && psxfmv_export(media, plan->tasks, plan->count, options, report);
}
