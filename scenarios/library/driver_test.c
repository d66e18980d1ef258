#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "board.h"

static void the_picture_appears_and_no_rule_fires(void **state)
{
    static const uint8_t picture[EPD_BYTES] = {0xf0};
    (void)state;
    panel = vp_open("gdew0154t8", NULL);
    epd_show(picture);
    vp_finish(panel);
    const vp_diagnostic *fault;
    for (size_t i = 0; (fault = vp_diagnostic_at(panel, i)) != NULL; i++)
        if (fault->severity != VP_NOTE)
            fail_msg("%s [%s]", fault->message, fault->rule);
    assert_true(vp_lightness(panel, 3, 0) > 60);
    assert_true(vp_lightness(panel, 4, 0) < 30);
    vp_close(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_picture_appears_and_no_rule_fires)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
