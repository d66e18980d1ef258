#ifndef CONTROLLERS_ULTRACHIP_JD79686_JD79686_H
#define CONTROLLERS_ULTRACHIP_JD79686_JD79686_H

#include "controllers/module.h"

/* The A and AB, which the user guide describes; and the B and BB, as far as drivers show them. */
extern const chip_class jd79686a_class, jd79686b_class;

#endif
