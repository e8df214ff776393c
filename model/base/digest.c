#include "model/base/digest.h"

#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>
#include <stdlib.h>

#include "model/base/arena.h"

static const char *hexadecimal(const unsigned char *bytes, size_t count)
{
    char *text = scratch_zeroed(2 * count + 1);
    for (size_t i = 0; i < 2 * count; i++)
        text[i] = "0123456789abcdef"[i % 2 ? bytes[i / 2] & 15 : bytes[i / 2] >> 4];
    return text;
}

/* Neither call fails unless the library is broken, and to go on then would let anyone in. */
const char *digest_of(const void *bytes, size_t length)
{
    unsigned char digest[DIGEST_LENGTH / 2];
    if (gnutls_hash_fast(GNUTLS_DIG_SHA256, bytes, length, digest) != 0)
        abort();
    return hexadecimal(digest, sizeof digest);
}

const char *digest_random(size_t count)
{
    unsigned char *bytes = scratch(count);
    if (gnutls_rnd(GNUTLS_RND_RANDOM, bytes, count) != 0)
        abort();
    return hexadecimal(bytes, count);
}

bool digest_equal(const char *a, const char *b)
{
    return gnutls_memcmp(a, b, DIGEST_LENGTH) == 0;
}
