#include "model/store/stored.h"

#include "model/base/digest.h"

/* It has 53 bits, which JSON carries whole. */
int64_t stored_new_number(void)
{
    uint64_t bits = 0;
    digest_random_bytes((unsigned char *)&bits, sizeof bits);
    return (int64_t)(bits >> 11) | 1;
}

bool stored_is_same(const struct stored_project *a, const struct stored_project *b)
{
    return a->identity == b->identity && a->revision == b->revision && a->stamp == b->stamp;
}
