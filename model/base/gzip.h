/* gzip, through zlib. Its state is not guarded, so neither function is for use in an attempt. */
#pragma once

#include "model/base/error.h"
#include "model/base/rope.h"

/* Puts the compressed content in the place of the plain one; false leaves that as it was. */
bool gzip_compress(struct rope *rope);

/* A new blob, or NULL. It stops as soon as it is longer than `most`, and gives what it has. */
struct blob *gzip_inflate(const struct blob *compressed, size_t most, struct error *error);
