/* Arduino's arithmetic. Unseeded, random gives the same numbers in each run, as on a board. */
#include "Arduino.h"

long random(long end)
{
    return end != 0 ? random() % end : 0;
}

long random(long start, long end)
{
    return start < end ? start + random(end - start) : start;
}

void randomSeed(unsigned long seed)
{
    if (seed != 0)
        srandom(static_cast<unsigned>(seed));
}

long map(long x, long from_low, long from_high, long to_low, long to_high)
{
    if (from_high == from_low)
        return to_low;
    return to_low + (x - from_low) * (to_high - to_low) / (from_high - from_low);
}
