/* What a class of product is like, as far as that decides what its area and its length are. */
#pragma once

#include "model/graph/graph.h"

enum form {
    FORM_OTHER,
    FORM_WALL,    /* its area is its side, and its length is level */
    FORM_SLAB,    /* its area is its upper face */
    FORM_SHEET,   /* its area is its face, whichever way that looks */
    FORM_FILLING, /* a door or a window: its area is its outline */
    FORM_SPACE,   /* its area is its floor */
    FORM_LINEAR,  /* it has a length */
    FORM_UPRIGHT  /* the same, but it may be shorter than it is wide */
};

enum form form_of(const struct graph *graph, entity_id product);
