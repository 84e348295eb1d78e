// Images and their file formats. SRecord is the independent reader and writer.
#include <string.h>

#include "common/image/image.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

static Text written(Sandbox *box, const Image *image, ImageFormat format) {
    Buffer out = {.arena = box->arena};
    image_write(image, format, &out);
    return buffer_text(&out);
}

static Image *read_good(Sandbox *box, ImageFormat format, Text contents) {
    Image *image = ARENA_NEW(box->arena, Image);
    Diag diag = {.arena = box->arena, .program = "test"};
    bool read = image_read(image, format, contents, 0, "in", &diag);
    assert_text_equal(diag_text(&diag), "");
    assert_true(read);
    return image;
}

static void assert_same_bytes(const Image *a, const Image *b) {
    assert_memory_equal(a->written, b->written, ADDRESS_SPACE);
    assert_memory_equal(a->bytes, b->bytes, ADDRESS_SPACE);
}

// Runs of random length, one of which ends memory.
static Image *random_image(Sandbox *box, Random *random) {
    Image *image = ARENA_NEW(box->arena, Image);
    for (uint32_t at = random_below(random, 2); at < ADDRESS_SPACE; at++) {
        image_put(image, at, (uint8_t[]){(uint8_t)random_next(random)}, 1);
        at += random_below(random, 200) == 0 ? random_below(random, 2000) : 0;
    }
    image_put(image, ADDRESS_MAX, (uint8_t[]){0x5A}, 1);
    return image;
}

static void runs_extent_and_fill(void **state) {
    Image *image = ARENA_NEW(((Sandbox *)*state)->arena, Image);
    assert_int_equal(range_size(image_extent(image)), 0);
    assert_text_equal(written(*state, image, FORMAT_HEX), ":00000001FF\n");
    assert_int_equal(written(*state, image, FORMAT_BINARY).length, 0);
    image_put(image, 0x10, (const uint8_t *)"ab", 2);
    image_put(image, 0x14, (const uint8_t *)"c", 1);
    assert_int_equal(image_extent(image).start, 0x10);
    assert_int_equal(image_extent(image).end, 0x15);
    assert_int_equal(image_next_run(image, 0x11).end, 0x12);
    assert_int_equal(image_next_run(image, 0x12).start, 0x14);
    assert_int_equal(range_size(image_next_run(image, ADDRESS_SPACE)), 0);
    assert_text_equal(written(*state, image, FORMAT_BINARY), "ab\377\377c");
    image_fill(image, (Range){0x0F, 0x17}, '.');
    assert_text_equal(written(*state, image, FORMAT_BINARY), ".ab..c..");
}

static void records_have_16_bytes_and_their_checksum(void **state) {
    Image *image = ARENA_NEW(((Sandbox *)*state)->arena, Image);
    image_fill(image, (Range){0x1234, 0x1245}, 0x0A);
    image->has_entry = true;
    image->entry = 0x1234;
    // 10H + 12H + 34H + 16 * 0AH is F6H; 01H + 12H + 44H + 0AH is 61H.
    assert_text_equal(written(*state, image, FORMAT_HEX),
                      ":101234000A0A0A0A0A0A0A0A0A0A0A0A0A0A0A0A0A\n:011244000A9F\n:00000001FF\n");
    assert_text_equal(written(*state, image, FORMAT_SREC),
                      "S0030000FC\nS11312340A0A0A0A0A0A0A0A0A0A0A0A0A0A0A0A06\nS10412440A9B\n"
                      "S9031234B6\n");
}

static void srecord_reads_our_files(void **state) {
    Sandbox *box = *state;
    Image *image = random_image(box, &(Random){1});
    sandbox_write(box, "a.hex", written(box, image, FORMAT_HEX));
    sandbox_write(box, "a.s19", written(box, image, FORMAT_SREC));
    Run run = sandbox_run(box, "srec_cmp a.hex -intel a.s19 && "
                               "srec_cat a.s19 -fill 0 0 0x10000 -o a.bin -binary");
    assert_text_equal(run.err, "");
    assert_int_equal(run.status, 0);
    Text bytes = sandbox_read(box, "a.bin");
    assert_int_equal(bytes.length, ADDRESS_SPACE);
    assert_memory_equal(bytes.chars, image->bytes, ADDRESS_SPACE);
}

static void we_read_the_files_of_srecord(void **state) {
    static const char *const formats[] = {
        "-intel",
        "-intel -address-length=2 -obs=255",
        "-intel -address-length=3 -obs=1 -crlf -execution-start-address=0x1234",
        "-intel -address-length=4 -execution-start-address=0x1234",
        "-intel -address-length=2 -execution-start-address=0x1234",
        "-motorola",
        "-motorola -address-length=3 -obs=250 -execution-start-address=0x1234",
        "-motorola -address-length=4 -crlf -execution-start-address=0x1234",
    };
    Sandbox *box = *state;
    Image *image = random_image(box, &(Random){2});
    sandbox_write(box, "a.hex", written(box, image, FORMAT_HEX));
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        Text file = sandbox_succeed(box, "srec_cat a.hex -intel -o - %s", formats[i]);
        Image *again = read_good(box, image_format_of_file("-", file), file);
        assert_same_bytes(image, again);
        assert_int_equal(again->has_entry, strstr(formats[i], "0x1234") != NULL);
        assert_int_equal(again->entry, again->has_entry ? 0x1234 : 0);
    }
}

static void files_as_people_save_them(void **state) {
    const Text files[] = {
        TEXT(":01001000ab44\n:00000001ff"),
        TEXT("\xEF\xBB\xBF\r\n  :01001000AB44 \r\n\r\n:00000001FF\r\n\x1A\x1Ajunk"),
        TEXT("\0\0:01001000AB44\r:01001000AB44\r:00000001FF\rmade by a tool\r"),
        TEXT(":020000020001FB\n:01000000AB54\n:00000001FF\n"),
        TEXT(":01001000AB44\n:0000000000\n"),
        TEXT("s1040010ab40\r\ns9030000fc"),
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Image *image = read_good(*state, image_format_of_file("dump", files[i]), files[i]);
        assert_text_equal(written(*state, image, FORMAT_HEX), ":01001000AB44\n:00000001FF\n");
    }
}

static void a_bad_file_is_refused_by_line(void **state) {
    static const struct {
        const char *path, *contents, *place, *message;
    } cases[] = {
        {"a.hex", "\n:01001000AB45\n", "a.hex:2:", "checksum is 45, but its bytes give 44"},
        {"a.hex", ":01001000AB44\n", "a.hex:1:", "no end record"},
        {"a.hex", "", "a.hex:", "no end record"},
        {"a.hex", ":02FFFF00000000\n", "a.hex:1:", "address 10000H"},
        {"a.hex", ":020000040001F9\n:01001000AB44\n", "a.hex:2:", "address 10010H"},
        {"a.hex", ":0400000500010000F6\n", "a.hex:1:", "address 10000H"},
        {"a.hex", ":01001000AB44\n:01001000AC43\n", "a.hex:2:", "0ACH, but already holds 0ABH"},
        {"a.hex", ":01001000AG44\n", "a.hex:1:11:", "hex digits"},
        {"a.hex", ":01001000AB\n", "a.hex:1:", "10 hex digits, but its length asks for 12"},
        {"a.hex", ":0\n", "a.hex:1:", "cut off"},
        {"a.hex", ":00000006FA\n", "a.hex:1:", "type is 06"},
        {"a.hex", ":0100000400FB\n", "a.hex:1:", "holds 2 bytes, but this has 1"},
        {"a.hex", ":00000001FF\n:01001000AB44\n", "a.hex:2:", "follows the end record"},
        {"a.hex", "S9030000FC\n", "a.hex:1:", "not Intel HEX"},
        {"a.s19", ":00000001FF\n", "a.s19:1:", "not an S-record"},
        {"a.s19", "S4030000FC\n", "a.s19:1:", "no record type S4"},
        {"a.s19", "S1020000\n", "a.s19:1:", "checksum"},
        {"a.s19", "S10200FD\n", "a.s19:1:", "too short"},
        {"a.s19", "S1040010AB40\n", "a.s19:1:", "no end record"},
        {"a.s19", "S1040010AB40\nS5030002FA\n", "a.s19:2:", "2 data records so far, but has 1"},
        {"a.s19", "S205010000AB4E\n", "a.s19:1:", "address 10000H"},
        {"a.bin", "abc", "a.bin:", "has 3 bytes, but only 2 fit from 0FFFEH"},
    };
    Sandbox *box = *state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Diag diag = {.arena = box->arena, .program = "test"};
        assert_false(image_read(ARENA_NEW(box->arena, Image), image_format_of_path(cases[i].path),
                                text_of(cases[i].contents), 0xFFFE, cases[i].path, &diag));
        assert_int_equal(diag.errors, 1);
        assert_contains(diag_text(&diag), cases[i].place);
        assert_contains(diag_text(&diag), cases[i].message);
    }
}

static void the_extension_decides_before_the_contents(void **state) {
    (void)state;
    assert_int_equal(image_format_of_path("x/FW.IHX"), FORMAT_HEX);
    assert_int_equal(image_format_of_path("a.hex/b"), FORMAT_UNKNOWN);
    assert_int_equal(image_format_of_path("hex"), FORMAT_UNKNOWN);
    assert_int_equal(image_format_named("srec"), FORMAT_SREC);
    assert_int_equal(image_format_of_file("a.rom", TEXT(":00000001FF")), FORMAT_BINARY);
    assert_int_equal(image_format_of_file("a.u1", TEXT("\177ELF")), FORMAT_ELF);
    assert_int_equal(image_format_of_file("a.u1", TEXT(":0123\xFF 6789AB")), FORMAT_BINARY);
    assert_int_equal(image_format_of_file("a.u1", TEXT("0123456789AB")), FORMAT_BINARY);
    assert_int_equal(image_format_of_file("a.u1", TEXT("")), FORMAT_BINARY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(runs_extent_and_fill),
        SANDBOX_TEST(records_have_16_bytes_and_their_checksum),
        SANDBOX_TEST(srecord_reads_our_files),
        SANDBOX_TEST(we_read_the_files_of_srecord),
        SANDBOX_TEST(files_as_people_save_them),
        SANDBOX_TEST(a_bad_file_is_refused_by_line),
        cmocka_unit_test(the_extension_decides_before_the_contents),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
