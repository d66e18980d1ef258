#include "core/detmath.h"

#include <math.h> /* ldexp and frexp only, which are exact */

#define EXP_UNDERFLOW (-700.0)
#define EXP_TERMS 13 /* the next term is under 1e-17 for |x| <= ln(2) / 2 */
#define LOG_TERMS 17 /* likewise for a mantissa of 0.5 to 1 */

double det_exp(double x)
{
    static const double inverse[EXP_TERMS] = {1.0,      1.0 / 2,  1.0 / 3, 1.0 / 4, 1.0 / 5,
                                              1.0 / 6,  1.0 / 7,  1.0 / 8, 1.0 / 9, 1.0 / 10,
                                              1.0 / 11, 1.0 / 12, 1.0 / 13};
    if (x < EXP_UNDERFLOW)
        return 0;
    int halvings = (int)(x / LN_2 + (x < 0 ? -0.5 : 0.5));
    double rest = x - halvings * LN_2;
    double sum = 1;
    for (int term = EXP_TERMS - 1; term >= 0; term--)
        sum = 1 + sum * (rest * inverse[term]);
    return ldexp(sum, halvings);
}

double det_log(double x)
{
    int exponent = 0;
    double mantissa = frexp(x, &exponent);
    double z = (mantissa - 1) / (mantissa + 1); /* log(m) = 2 atanh(z) */
    double sum = 0;
    for (int term = LOG_TERMS - 1; term >= 0; term--)
        sum = sum * z * z + 1.0 / (2 * term + 1);
    return 2 * z * sum + exponent * LN_2;
}
