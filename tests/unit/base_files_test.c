// Reading inputs and committing outputs: whatever goes wrong, nothing is lost or left behind.
#define _XOPEN_SOURCE 700 // NOLINT(bugprone-reserved-identifier)
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/base/command.h"
#include "tests/support/sandbox.h"

// The folder starts with one file, "old", which holds "before".
static Files *new_files(Sandbox *box) {
    sandbox_write(box, "old", TEXT("before"));
    return command_new(box->arena, "tool")->files;
}

static void add_product(Sandbox *box, Files *files, const char *name, const char *contents) {
    files_add_output(files, sandbox_path(box, name), OUTPUT_PRODUCT, text_of(contents));
}

static void assert_folder(Sandbox *box, const char *names, const char *old) {
    assert_text_equal(sandbox_succeed(box, "echo $(ls -A)"),
                      text_format(box->arena, "%s\n", names));
    assert_text_equal(sandbox_read(box, "old"), old);
}

static void assert_refused(Files *files, const char *why) {
    assert_false(files_commit(files, true));
    assert_contains(diag_text(files->diag), why);
}

static void inputs_are_read_whole_or_refused(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    Text text;
    assert_true(files_read(files, sandbox_path(box, "old"), NOWHERE, &text));
    assert_string_equal(text.chars, "before");
    assert_true(files_read(files, sandbox_write(box, "empty", TEXT("")), NOWHERE, &text));
    assert_string_equal(text.chars, "");
    assert_false(files_read(files, sandbox_path(box, "none"), place_of_file("a.asm"), &text));
    assert_contains(diag_text(files->diag), "a.asm: error: cannot read");
    assert_false(files_read(files, box->folder, NOWHERE, &text));
    assert_contains(diag_text(files->diag), "directory");
    assert_false(files_read(files, "/dev/zero", NOWHERE, &text));
    assert_contains(diag_text(files->diag), "larger than 64 MB");
}

static void a_failed_run_writes_only_reports(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    add_product(box, files, "old", "after");
    files_add_output(files, sandbox_path(box, "map"), OUTPUT_REPORT, TEXT("why"));
    assert_true(files_commit(files, false));
    assert_folder(box, "map old", "before");
}

static void links_and_permissions_stay(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    sandbox_succeed(box, "chmod 750 old && ln -s old link");
    add_product(box, files, "link", "after");
    assert_true(files_commit(files, true));
    assert_folder(box, "link old", "after");
    assert_contains(sandbox_succeed(box, "test -h link && ls -l old"), "-rwxr-x---");
}

static void one_bad_output_changes_none(void **state) {
    static const char *const cases[][2] = {
        {"no/folder", "No such file"}, {".", "directory"}, {"./old", "two different outputs"}};
    Sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Files *files = new_files(box);
        add_product(box, files, "old", "after");
        add_product(box, files, cases[i][0], "other");
        assert_refused(files, cases[i][1]);
        assert_folder(box, "old", "before");
    }
}

static void an_input_is_safe_under_any_name(void **state) {
    static const char *const names[] = {"old", "./old", "soft", "hard"};
    Sandbox *box = *state;
    new_files(box);
    sandbox_succeed(box, "ln -s old soft && ln old hard");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Files *files = new_files(box);
        Text contents;
        assert_true(files_read(files, sandbox_path(box, "old"), NOWHERE, &contents));
        add_product(box, files, names[i], "after");
        assert_refused(files, "would overwrite the input");
        assert_null(stream_open(files, sandbox_path(box, names[i])));
        assert_folder(box, "hard old soft", "before");
    }
}

// A limit on the size of files makes a write fail part-way, as a full disk does.
static void a_full_disk_loses_nothing(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    add_product(box, files, "old", "after");
    add_product(box, files, "large", text_format(box->arena, "%1000s", ""));
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    os_start();
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
    bool committed = files_commit(files, true);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_false(committed);
    assert_contains(diag_text(files->diag), "large': File too large");
    assert_folder(box, "old", "before");
}

// The child holds the signal first, so that it is certain to be waiting during the commit.
static void a_signal_during_the_commit_loses_nothing(void **state) {
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
    Sandbox *box = *state;
    Files *files = new_files(box);
    add_product(box, files, "old", "after");
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        pid_t child = fork();
        if (child == 0) {
            signal(signals[i], SIG_DFL);
            os_hold_signals();
            raise(signals[i]);
            files_commit(files, true);
            _exit(0);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == signals[i]);
        assert_folder(box, "old", "before");
    }
}

static void a_pipe_is_written_and_not_replaced(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    sandbox_succeed(box, "mkfifo pipe");
    int reader = open(sandbox_path(box, "pipe"), O_RDONLY | O_NONBLOCK);
    add_product(box, files, "pipe", "sent");
    assert_true(files_commit(files, true));
    char got[8] = {0};
    assert_int_equal(read(reader, got, sizeof got), 4);
    assert_string_equal(got, "sent");
    close(reader);
    sandbox_succeed(box, "test -p pipe");
}

static void a_stream_is_written_as_it_grows(void **state) {
    enum { SIZE = 200000 };
    Sandbox *box = *state;
    Files *files = new_files(box);
    assert_null(stream_open(files, sandbox_path(box, "no/folder")));
    Stream *stream = stream_open(files, sandbox_path(box, "trace"));
    assert_non_null(stream);
    for (int i = 0; i < SIZE; i++) {
        buffer_char(&stream->buffer, 'x');
        assert_true(stream_flush_if_full(stream));
    }
    assert_in_range(stream->buffer.length, 0, SIZE / 2);
    assert_true(stream_close(stream));
    assert_int_equal(sandbox_read(box, "trace").length, SIZE);
}

static void a_broken_stream_is_reported_once(void **state) {
    Sandbox *box = *state;
    Files *files = new_files(box);
    sandbox_succeed(box, "mkfifo pipe");
    int reader = open(sandbox_path(box, "pipe"), O_RDONLY | O_NONBLOCK);
    Stream *stream = stream_open(files, sandbox_path(box, "pipe"));
    assert_non_null(stream);
    close(reader);
    os_start();
    buffer_char(&stream->buffer, 'x');
    assert_false(stream_flush(stream));
    buffer_char(&stream->buffer, 'x');
    assert_false(stream_close(stream));
    assert_int_equal(files->diag->errors, 1);
}

static void folders_are_listed(void **state) {
    Sandbox *box = *state;
    new_files(box);
    Strings names = os_list(box->arena, box->folder);
    unsigned found = 0;
    for (uint32_t i = 0; i < names.count; i++) {
        found += text_equal(text_of(names.items[i]), TEXT("old"));
    }
    assert_int_equal(found, 1);
    assert_int_equal(os_list(box->arena, sandbox_path(box, "none")).count, 0);
}

// Neither "new" nor "NEW" exists. The file "old" shows whether case counts where the test runs.
static void two_names_are_one_file_as_the_file_system_has_it(void **state) {
    Sandbox *box = *state;
    new_files(box);
    bool ignores_case = access(sandbox_path(box, "OLD"), F_OK) == 0;
    const char *path = sandbox_path(box, "new");
    uint32_t entries = os_list(box->arena, box->folder).count;
    assert_int_equal(files_are_one(box->arena, path, sandbox_path(box, "NEW")), ignores_case);
    assert_int_equal(os_list(box->arena, box->folder).count, entries);
    assert_int_equal(symlink(".", sandbox_path(box, "here")), 0);
    assert_true(files_are_one(box->arena, path, sandbox_path(box, "here/new")));
    assert_false(files_are_one(box->arena, path, sandbox_path(box, "here/old")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(inputs_are_read_whole_or_refused),
        SANDBOX_TEST(a_failed_run_writes_only_reports),
        SANDBOX_TEST(links_and_permissions_stay),
        SANDBOX_TEST(one_bad_output_changes_none),
        SANDBOX_TEST(an_input_is_safe_under_any_name),
        SANDBOX_TEST(a_full_disk_loses_nothing),
        SANDBOX_TEST(a_signal_during_the_commit_loses_nothing),
        SANDBOX_TEST(a_pipe_is_written_and_not_replaced),
        SANDBOX_TEST(a_stream_is_written_as_it_grows),
        SANDBOX_TEST(a_broken_stream_is_reported_once),
        SANDBOX_TEST(folders_are_listed),
        SANDBOX_TEST(two_names_are_one_file_as_the_file_system_has_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
