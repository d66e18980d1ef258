/* The two OTP banks: default settings, spare waveforms, programming and the checksum (4.1-4.3). */
#include "controllers/ultrachip/jd79686/jd.h"

/* Offsets in a bank. */
enum {
    DEFAULTS_KEY = 0x20,
    BANK_CHOICE = 0x48, /* burnt from SET_OTP_BANK, not from the image */
    SLAVE_PSR = 0x49,
    VENDOR_SETTINGS = 0x60,
    CHECKSUM = 0xf1,
    FIRST_LUT = 0x100,
};

#define RANGES 11
#define PAGE_BYTES 0x100

#define SHORT_BURN_NS (10 * NS_PER_MS) /* 4.3 */
#define PAUSE_NS NS_PER_MS             /* assumed */
#define LONG_BURN_NS (100 * NS_PER_MS) /* assumed */

/* 4.2.2 */
static const uc_default defaults[] = {
    {0x21, PSR, 0, 1},
    {0x22, PWR, 0, 5},
    {0x27, PFS, 0, 1},
    {0x28, BTST, 0, 3},
    {0x2b, PDRF, 0, 1},
    {0x2d, LVSEL, 0, 1},
    {0x2e, PWS, 0, 1},
    {0x33, PLL, 0, 1},
    {0x34, TSE, 0, 1},
    {0x35, TSW, 0, 3},
    {0x38, CDI, 0, 1},
    {0x39, TCON, 0, 1},
    {0x3a, TRES, 0, 4},
    {0x3e, AMV, 0, 1},
    {0x3f, VDCS, 0, 1},
    {0x40, CCSET, 0, 1},
    {0x41, TSSET, 0, 1},
    {0x42, TSGS, 0, 4},
    {0x46, RM_LUT, 0, 2},
    {0x4f, SET_STG, 0, 1},
    {BANK_CHOICE, SET_OTP_BANK, 0, 1},
    {0},
};
static const uc_default slave_defaults[] = {{SLAVE_PSR, PSR, 0, 1}, {0x4b, TSGS, 1, 3}, {0}};

/* 4.2 and 4.2.1 */
const uc_otp_layout jd_otp = {
    .revision_at = 1,
    .factory_revision = {1},
    .limits_at = 3,
    .ranges = RANGES,
    .limits_rise = true,
    .first_page = FIRST_LUT,
    .page_bytes = PAGE_BYTES,
    .places = {{UC_M, 0, 3},
               {UC_N, 0},
               {UC_VDH, 1},
               {UC_VDL, 2},
               {UC_VDHR, 3},
               {UC_VDCS, 4},
               {UC_VGHL_LV, 5, 5},
               {UC_XON, 5},
               {UC_VCOM_H, 7}},
    .lut_at = {{0x09, 0x45, 0x6f, 0xab, 0xd5}, {0x09, 0x45, 0x6f, 0xab, 0xd5}},
    .defaults_key_at = DEFAULTS_KEY,
    .defaults = defaults,
};

/* One table of the guide has fields in these registers' first bytes, and the other FFh. */
static const uint8_t perhaps_filler[] = {PDRF, TSGS, SET_STG};

static size_t bank_address(bool bank0)
{
    return bank0 ? 0 : JD_BANK_BYTES;
}

/* Assumed: bank 1 is the second chance, so it wins once it is programmed. */
size_t jd_otp_bank(const uc *u)
{
    return bank_address(u->epd.otp.cells[JD_BANK_BYTES] != UC_CHECK_CODE);
}

static size_t lut_bank(const uc *u)
{
    const uint8_t *choice = &u->epd.otp.cells[jd_otp_bank(u) + BANK_CHOICE];
    return bank_address(field_code(chip_field(&u->epd.chip, JD_LUT_BANK0), choice) != 0);
}

/* A spare is no range of its own, and stands in for the range that its table select names. */
size_t jd_otp_page(const uc *u, size_t range)
{
    enum { TR8 = 8, TR9, TR10 };
    const chip *c = &u->epd.chip;
    bool tr10_spare = !reg_flag(c, JD_TR10_LUT_EN);
    bool tr9_spare = !reg_flag(c, JD_TR9_LUT_EN);
    if (range == TR10 && tr10_spare)
        range = TR9;
    if (range == TR9 && tr9_spare)
        range = TR8;
    if (tr10_spare && reg_code(c, JD_RMP2_TABLE_SEL) == range)
        range = TR10;
    else if (tr9_spare && reg_code(c, JD_RMP1_TABLE_SEL) == range)
        range = TR9;
    return lut_bank(u) + FIRST_LUT + range * PAGE_BYTES;
}

void jd_load_defaults(chip *c)
{
    const uint8_t *bank = uc_load_defaults(c);
    for (size_t i = 0; i < COUNT_OF(perhaps_filler); i++)
        if (c->reg[perhaps_filler[i]][0] == UC_OTP_BLANK)
            c->reg[perhaps_filler[i]][0] = 0;
    if (bank != NULL && c->index > 0 && bank[SLAVE_PSR] != UC_OTP_BLANK) {
        uc_load_registers(c, bank, slave_defaults);
        reg_store(c, UC_SHD_N, 1); /* the slave's byte has no such bit */
    }
}

void jd_note_vendor_otp(chip *c)
{
    size_t first = jd_otp_bank(uc_of(c)) + VENDOR_SETTINGS;
    if (!otp_is_blank(&epd_of(c)->otp, first, CHECKSUM - VENDOR_SETTINGS))
        chip_report(c, RULE_NOT_MODELLED, NOTE, "fill 60h to FFh of an OTP image with FFh",
                    "the vendor's part of OTP is programmed, but its layout is unpublished, so it "
                    "has no effect here");
}

/* The defaults are the chip's reset values, set for this glass. */
void jd_manufacture(chip *c)
{
    const module *m = c->module;
    if (m->factory.full_ms == 0)
        return;
    uc_manufacture(c);
    chip_reset_registers(c);
    reg_store(c, UC_BWR, !m->factory.red_mode);
    reg_store(c, UC_HRES, (m->first_source + m->sources + BYTE_BITS - 1U) / BYTE_BITS);
    reg_store(c, UC_VRES, (uint32_t)m->first_gate + m->gates);
    reg_store(c, UC_CCEN, m->chips > 1);
    uc_store_defaults(c);
}

void jd_run_apg(chip *c)
{
    uc *u = uc_of(c);
    if (!uc_ready_to_program(u))
        return;
    if (u->image_bytes > JD_BANK_BYTES)
        chip_report(c, RULE_RAM_OVERRUN, WARNING, "program one bank at a time",
                    "the OTP image has %u bytes, and the part past a bank's %d is discarded",
                    u->image_bytes, JD_BANK_BYTES);
    chip_enqueue(c, JD_PROGRAM_SETTINGS);
    chip_enqueue(c, JD_PROGRAM_PAUSE);
    chip_enqueue(c, JD_PROGRAM_LUTS);
}

uint64_t jd_start_short_burn(chip *c)
{
    return epd_start_burn(epd_of(c), SHORT_BURN_NS);
}

uint64_t jd_start_pause(chip *c)
{
    (void)c;
    return PAUSE_NS;
}

uint64_t jd_start_long_burn(chip *c)
{
    return epd_start_burn(epd_of(c), LONG_BURN_NS);
}

void jd_burn_settings(chip *c)
{
    uc *u = uc_of(c);
    u->image[BANK_CHOICE] = c->reg[SET_OTP_BANK][0];
    epd_burn(&u->epd, bank_address(reg_flag(c, JD_REG_BANK0)), u->image, FIRST_LUT, false);
}

void jd_burn_luts(chip *c)
{
    uc *u = uc_of(c);
    epd_burn(&u->epd, bank_address(reg_flag(c, JD_LUT_BANK0)) + FIRST_LUT, u->image + FIRST_LUT,
             JD_BANK_BYTES - FIRST_LUT, false);
}

/* Assumed: each range's bytes summed to 8 bits, then all of them to 16, high byte first. */
void jd_run_cal_chksum(chip *c)
{
    jd *j = jd_of(c);
    const uint8_t *byte =
        &epd_of(c)->otp.cells[bank_address(reg_flag(c, JD_LUT_BANK0)) + FIRST_LUT];
    uint32_t total = 0;
    for (size_t range = 0; range < RANGES; range++) {
        uint32_t sum = 0;
        for (size_t i = 0; i < PAGE_BYTES; i++)
            sum += *byte++;
        j->checksum[range] = (uint8_t)sum;
        total += sum;
    }
    j->has_checksum = true;
    j->checksum[RANGES] = (uint8_t)(total >> BYTE_BITS);
    j->checksum[RANGES + 1] = (uint8_t)total;
    chip_report(c, RULE_NOT_MODELLED, NOTE, "do not compare it with a real chip's",
                "the checksum's algorithm is unpublished, so CAL_CHKSUM (F3h) uses assumed sums");
    uc_run_check(c);
}

uint8_t jd_reply_checksum(const chip *c, uint64_t index)
{
    return jd_of_const(c)->checksum[index];
}

void jd_run_chksum_pg(chip *c)
{
    if (!jd_of(c)->has_checksum)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "send CAL_CHKSUM (F3h) first",
                    "CHKSUM_PG (EFh) burns a checksum that was never worked out");
    chip_enqueue(c, JD_PROGRAM_CHECKSUM);
}

void jd_burn_checksum(chip *c)
{
    epd_burn(epd_of(c), bank_address(reg_flag(c, JD_REG_BANK0)) + CHECKSUM, jd_of(c)->checksum,
             JD_CHECKSUM_BYTES, false);
}
