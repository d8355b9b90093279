/* The codecs that exchange.proto names: Tag puts "tag:" before a string, and Box puts any value in
 * {"box":...}. */
#ifndef TESTS_DIALECT_CODECS_H
#define TESTS_DIALECT_CODECS_H

#include <devian/dialect.h>

#define N_TEST_CODECS 2

extern const dv_codec test_codecs[N_TEST_CODECS];

#endif
