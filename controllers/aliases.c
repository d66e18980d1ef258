/* The names that people know a module by: products, and the classes of libraries. */
#include "controllers/module.h"

const module_alias module_aliases[] = {
    /* The Badger's glass is not named, so it has a stand-in of the same size and chip. */
    {"badger2040", "gdew029t5"},
    {"watchy", "gdeh0154d67"},

    /* Inferred: the same size, chip and traffic. */
    {"waveshare-2in13-v2", "gdeh0213b72"},
    {"waveshare-2in13-v3", "depg0213bn"},
    {"waveshare-2in13-v4", "gdey0213b74"},
    {"waveshare-2in13b-v4", "gdey0213z98"},
    {"waveshare-2in9-v2", "depg0290bs"},
    {"waveshare-4in2", "gdew042t2"},
    {"waveshare-4in2b", "gdew042z15"},
    {"waveshare-4in2-v2", "gdey042t81"},
    {"waveshare-5in83-v2", "gdeq0583t31"},
    {"waveshare-7in5-v2", "gdey075t7"},
    {"waveshare-7in5-v2-old", "gdew075t7"},
    {"waveshare-10in85", "gdem1085t51"},

    /* The classes of the GxEPD2 library, by the module that it names for each. */
    {"GxEPD2_154_D67", "gdeh0154d67"},
    {"GxEPD2_154_M10", "gdew0154m10"},
    {"GxEPD2_154_T8", "gdew0154t8"},
    {"GxEPD2_213_B72", "gdeh0213b72"},
    {"GxEPD2_213_B73", "gdeh0213b73"},
    {"GxEPD2_213_BN", "depg0213bn"},
    {"GxEPD2_213_flex", "gdew0213i5f"},
    {"GxEPD2_213_GDEY0213B74", "gdey0213b74"},
    {"GxEPD2_213_Z98c", "gdey0213z98"},
    {"GxEPD2_260", "gdew026t0"},
    {"GxEPD2_290_BS", "depg0290bs"},
    {"GxEPD2_290_T5", "gdew029t5"},
    {"GxEPD2_290_T94_V2", "depg0290bs"},
    {"GxEPD2_290c", "gdew029z10"},
    {"GxEPD2_420", "gdew042t2"},
    {"GxEPD2_420_GDEY042T81", "gdey042t81"},
    {"GxEPD2_420c", "gdew042z15"},
    {"GxEPD2_420c_GDEY042Z98", "gdey042z98"},
    {"GxEPD2_583_GDEQ0583T31", "gdeq0583t31"},
    {"GxEPD2_750_GDEY075T7", "gdey075t7"},
    {"GxEPD2_750_T7", "gdew075t7"},
    {"GxEPD2_750c_GDEW075Z08", "gdew075z08"},
    {"GxEPD2_750c_Z08", "gdew075z08"},
    {"GxEPD2_1085_GDEM1085T51", "gdem1085t51"},
};

const size_t module_alias_count = COUNT_OF(module_aliases);
