/* What a representation in C or C++ defines. docs/extending.md has the contract of each operation.
 *
 * Several graphs may exist at once, so keep all state in your hb_graph. Vertices that are passed in
 * are active. A list may be in any order, and must stay valid until the graph changes.
 */
#ifndef HYBRIDBENCH_H
#define HYBRIDBENCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef uint16_t hb_vertex;
typedef struct hb_graph hb_graph; /* yours to define */

typedef struct {
    const hb_vertex *cells;
    size_t length;
} hb_list;

/* Valid only during hb_build. Later releases add fields only at the end. */
typedef struct {
    size_t vertices;          /* numbered from 0 */
    size_t padded_vertices;   /* the number of cells that hb_degrees must return */
    const size_t *starts;     /* v's neighbours, ascending, are targets[starts[v]] ... */
    const hb_vertex *targets; /* ... up to, but not including, targets[starts[v + 1]] */
    size_t marks;             /* the most marks outstanding at once */
    bool contraction;         /* whether hb_contract will be called */
    bool addition;            /* whether hb_add_edge will be called */
} hb_input;

/* Every search needs these. */
hb_graph *hb_build(const hb_input *input); /* NULL if there is not enough memory */
void hb_free(hb_graph *graph);
hb_list hb_active(hb_graph *graph);
const uint16_t *hb_degrees(hb_graph *graph); /* zero for a deleted vertex, and in the padding */
hb_list hb_neighbors(hb_graph *graph, hb_vertex v, hb_vertex *buffer); /* yours, or in buffer */
bool hb_adjacent(hb_graph *graph, hb_vertex u, hb_vertex v);
void hb_mark(hb_graph *graph);
void hb_undo(hb_graph *graph);
void hb_delete_vertex(hb_graph *graph, hb_vertex v);

/* Folding needs this. A buffer has room for all the vertices. */
void hb_contract(hb_graph *graph, hb_vertex u, hb_vertex v, hb_vertex *buffer);

/* Cluster Editing needs these two. */
void hb_delete_edge(hb_graph *graph, hb_vertex u, hb_vertex v);
void hb_add_edge(hb_graph *graph, hb_vertex u, hb_vertex v);

/* Optional. Without it, a component is deleted vertex by vertex. */
void hb_delete_component(hb_graph *graph, const hb_vertex *vertices, size_t count);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
