/* The last word on a refresh, for both command sets: the cascade, and the guide's restrictions. */
#include <string.h>

#include "controllers/ultrachip/jd79686/jd.h"

static void report_out_of_step(chip *c, const char *how)
{
    chip_report(c, RULE_NOT_MODELLED, WARNING, "give both chips the same PSR (00h) and OSC (30h)",
                "this chip runs on the master's clock and supplies, but %s; here it keeps to its "
                "own, so its half may differ from real glass",
                how);
}

/* 1.3 and 2.4.2.2: the slave's source levels and the glass's VCOM are the master's. */
static void take_from_master(chip *c, uc_settings *s)
{
    const chip *master = c->partner;
    uc_settings own = *s;
    if (!reg_flag(master, UC_REG_EN)) { /* assumed: both chips' OTP holds the same waveform */
        s->vcom_hv = reg_flag(master, UC_VCOM_HV);
        if (reg_flag(c, UC_REG_EN))
            report_out_of_step(c, "takes its voltages from registers and not from OTP");
        return;
    }
    *s = uc_register_settings(uc_of_const(master));
    if (period_ns(uc_frame(c, s->pll), 1) != period_ns(uc_frame(c, own.pll), 1))
        report_out_of_step(c, "has another frame rate");
    memcpy(s->luts + 1, own.luts + 1, sizeof own.luts - sizeof own.luts[0]);
    memcpy(s->groups + 1, own.groups + 1, sizeof own.groups - sizeof own.groups[0]);
    s->pll = own.pll;
    s->xon = own.xon;
}

/* 3.1.28 */
static void check_scan_start(chip *c)
{
    if (c->reg[TSGS][chip_field(c, UC_HST)->byte + 1] % BYTE_BITS != 0)
        chip_report(c, RULE_INVALID_WINDOW, WARNING, "give S_START as a multiple of 8",
                    "S_START in TSGS (62h) is no multiple of 8; the chip rounds it down");
    if (reg_flag(c, JD_GSCAN))
        chip_report(c, RULE_NOT_MODELLED, WARNING, "clear GSCAN in TSGS (62h)",
                    "the guide does not describe cascade type 2 scanning; gates are scanned in the "
                    "normal order");
}

bool jd_check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    jd_of(c)->freshly_drawn = true;
    if (c->index > 0)
        take_from_master(c, s);
    check_scan_start(c);
    jd_note_vendor_otp(c);
    if (s->vdhr_mv >= s->vdh_mv)
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "keep VSHR below VSH in PWR (01h)",
                    "the refresh runs with VSHR at %s and VSH at %s",
                    milli_text(s->vdhr_mv, "V").text, milli_text(s->vdh_mv, "V").text);
    return true;
}
