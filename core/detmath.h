/*
 * exp and log from IEEE 754's four basic operations alone. The C library's differ in the last bit
 * between versions and CPUs, and the same input must give the same picture everywhere.
 */
#ifndef CORE_DETMATH_H
#define CORE_DETMATH_H

#define LN_2 0.6931471805599453

double det_exp(double x);
/* x must be positive and finite. */
double det_log(double x);

#endif
