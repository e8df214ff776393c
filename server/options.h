/* The options of `muster serve`, from the command line or from MUSTER_ variables. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "model/base/error.h"
#include "model/base/text.h"

/* Texts point into the arguments or the environment. */
struct options {
    const char *host, *data;
    const char *tokens, *tls_certificate, *tls_key; /* paths, or NULL */
    const char *base_path;                          /* empty for none */
    struct name_list origins;                       /* in scratch memory */
    uint64_t port, max_upload, max_memory, keep_idle, max_connections, idle_timeout, heartbeat;
    uint64_t memory_limit; /* 0 to find it out */
    uint64_t max_workers, retention;
    bool demo;
};

/* `arguments` ends with NULL. The command line wins over the environment. */
bool options_parse(char *const *arguments, struct options *options, struct error *error);
void options_print_help(FILE *out);
