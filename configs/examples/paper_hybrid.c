/* The paper's hybrid representation (Section 3), with deletion and implicit undo (Section 4).
 *
 * Invariants, in the paper's names:
 *     AL[u][0] ... AL[u][DEG[u] - 1] are the neighbours of an active u
 *     AL[u][IM[v][u]] == v for every edge uv of the input, and IM[v][u] == ABSENT otherwise
 *     LIST[IDXLIST[v]] == v, and v is active if IDXLIST[v] < the number of active vertices
 *
 * IM is stored transposed, so that a change to u's list touches one row of each matrix.
 */
#include <stdlib.h>
#include <string.h>

#include "hybridbench.h"

#define ABSENT UINT16_MAX
#define AL(u, slot) g->lists[(u) * g->width + (slot)]
#define IM(v, u) g->index[(u) * g->width + (v)]

struct hb_graph {
    size_t width; /* of a row of each matrix, and of DEG */
    hb_vertex *lists, *LIST;
    uint16_t *index, *IDXLIST;
    uint16_t *degree_stack, *DEG; /* a copy of DEG for each mark, and the latest */
    size_t *count_stack, *count;  /* the same for the number of active vertices */
};

void hb_free(hb_graph *g) {
    free(g->lists);
    free(g->index);
    free(g->LIST);
    free(g->IDXLIST);
    free(g->degree_stack);
    free(g->count_stack);
    free(g);
}

hb_graph *hb_build(const hb_input *input) {
    hb_graph *g = calloc(1, sizeof *g);
    if (!g) return NULL;
    size_t n = input->vertices, width = g->width = input->padded_vertices;
    g->lists = calloc(width * width, sizeof *g->lists);
    g->index = calloc(width * width, sizeof *g->index);
    g->LIST = calloc(width, sizeof *g->LIST);
    g->IDXLIST = calloc(width, sizeof *g->IDXLIST);
    g->DEG = g->degree_stack = calloc((input->marks + 1) * width, sizeof *g->DEG);
    g->count = g->count_stack = calloc(input->marks + 1, sizeof *g->count);
    if (!(g->lists && g->index && g->LIST && g->IDXLIST && g->DEG && g->count)) {
        hb_free(g);
        return NULL;
    }
    *g->count = n;
    for (size_t u = 0; u < n; u++) {
        g->LIST[u] = g->IDXLIST[u] = u;
        for (size_t v = 0; v < n; v++) IM(v, u) = ABSENT;
        for (size_t i = input->starts[u]; i < input->starts[u + 1]; i++) {
            AL(u, g->DEG[u]) = input->targets[i];
            IM(input->targets[i], u) = g->DEG[u]++;
        }
    }
    return g;
}

hb_list hb_active(hb_graph *g) { return (hb_list){g->LIST, *g->count}; }

const uint16_t *hb_degrees(hb_graph *g) { return g->DEG; }

hb_list hb_neighbors(hb_graph *g, hb_vertex v, hb_vertex *buffer) {
    (void)buffer;
    return (hb_list){&AL(v, 0), g->DEG[v]};
}

bool hb_adjacent(hb_graph *g, hb_vertex u, hb_vertex v) { return IM(u, v) < g->DEG[v]; }

/* One half of Figure 2: swaps v to just past the live part of u's list. */
static void detach(hb_graph *g, hb_vertex u, hb_vertex v) {
    uint16_t last = --g->DEG[u], slot = IM(v, u);
    hb_vertex moved = AL(u, last);
    AL(u, slot) = moved;
    AL(u, last) = v;
    IM(moved, u) = slot;
    IM(v, u) = last;
}

/* Figure 2. */
void hb_delete_edge(hb_graph *g, hb_vertex u, hb_vertex v) {
    detach(g, u, v);
    detach(g, v, u);
}

/* Figure 4. Emptying v's own list from the back would move nothing, so it is left alone. */
void hb_delete_vertex(hb_graph *g, hb_vertex v) {
    uint16_t last = --*g->count, place = g->IDXLIST[v];
    hb_vertex moved = g->LIST[last];
    g->LIST[place] = moved;
    g->LIST[last] = v;
    g->IDXLIST[moved] = place;
    g->IDXLIST[v] = last;
    const hb_vertex *neighbors = &AL(v, 0);
    for (size_t i = 0, degree = g->DEG[v]; i < degree; i++) detach(g, neighbors[i], v);
    g->DEG[v] = 0;
}

/* The paper passes a copy of DEG to each recursive call. */
void hb_mark(hb_graph *g) {
    memcpy(g->DEG + g->width, g->DEG, g->width * sizeof *g->DEG);
    g->DEG += g->width;
    g->count[1] = g->count[0];
    g->count++;
}

/* Deletions only permute the cells that were live at the mark, so its DEG restores the graph. */
void hb_undo(hb_graph *g) {
    g->DEG -= g->width;
    g->count--;
}
