/* Gives a test program the run that the command lines have, before its main begins. */
#ifndef TESTS_FRONT_H
#define TESTS_FRONT_H

#include "lib/front/front.h"

__attribute__((constructor)) static void begin_test_run(void)
{
    front_begin("test");
}

#endif
