/* The whole plan and its pricing, kept with the graph between requests, so that an edit costs the
 * next reader only the resources that it reached. Needs the read lock from take to return. */
#pragma once

#include "model/plan/pricing.h"

struct plan_cache;

/* Takes the graph's cache, up to date. If there is none, reads the tree under `root`, or every
 * resource if that is 0. Never NULL: plan_cache_return() follows even if the error is set. */
struct plan_cache *plan_cache_take(const struct graph *graph, entity_id root, struct error *error);

/* These, and every text in them, last until plan_cache_return(). */
const struct plan *plan_cache_plan(const struct plan_cache *cache);
const struct pricing *plan_cache_pricing(struct plan_cache *cache);

/* Hands the cache back to the graph, or frees it. `chose_dates` says that the caller may have asked
 * the timelines about dates from a request. False if the error is set, as it is here if a timeline
 * was asked for more than it could give. */
bool plan_cache_return(struct plan_cache *cache, bool chose_dates, struct error *error);
