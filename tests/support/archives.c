#include <zip.h>

#include "tests/support/support.h"

void write_zip(const char *path, const zip_member *members, size_t count)
{
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    assert_non_null(zip);
    for (const zip_member *m = members; m < members + count; m++) {
        zip_int64_t index =
            zip_file_add(zip, m->name, zip_source_buffer(zip, m->bytes, m->size, 0), 0);
        assert_true(index >= 0);
        zip_set_file_compression(zip, (zip_uint64_t)index,
                                 m->size > 4096 ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
    }
    assert_int_equal(zip_close(zip), 0);
}
