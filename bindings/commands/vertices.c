/* The algebra that luapert.packages.vertices calls. */
#include "algebra/symmetrize.h"
#include "internal.h"
#include "rules/assume.h"
#include "rules/constrained.h"
#include "variation/vary.h"
#include "variation/vertex.h"

/* Between the nameless indices of a command and those of the reader, so that none meet. */
enum { FIRST_SPARE_INDEX = 1 << 29, MOST_SPARE_SETS = 16, MOST_LEGS = 64 };

static lp_factor check_field(lua_State *L, lp_job *job, const lp_expr *x) {
  lp_factor field = lp_field_of(job, x);
  lpl_check_job(L, job);
  const lp_tensor *tensor = field.head->tensor;
  if (!field.head->operand && (lp_is_any_metric(tensor) || tensor->role == LP_INVERSE_METRIC))
    lpl_error(L, "the metric %s is the flat background: take its perturbation as the field",
              tensor->symbol.name);
  if (!lp_check_unconstrained(job, tensor, "vary"))
    lpl_check_job(L, job);
  return field;
}

/* The symbol of a vector, or an expression with one free index. */
static const lp_expr *check_momentum(lua_State *L, lp_job *job, int index) {
  const lp_tensor *vector = (const lp_tensor *)lpl_to_symbol(L, index, LP_TENSOR);
  if (!vector && !lpl_is_expr(L, index))
    lpl_error(L, "a momentum must be the symbol of a vector, not %s", lpl_describe(L, index));
  if (vector && (vector->rank != 1 || vector->label_count))
    lpl_error(L, "a momentum must be the symbol of a vector, and %s is none", vector->symbol.name);
  lp_index slot =
      vector ? lp_fresh_index(job, vector->slots->bundle, vector->slots->up) : (lp_index){0};
  const lp_expr *momentum =
      vector ? lp_tensor_expr(job, vector, NULL, &slot) : lpl_check_expr(L, job, index);
  if (lp_failed(job) ||
      !lp_check_momentum(job, momentum = lp_to_form(job, momentum, LP_CONTRACTED)))
    lpl_check_job(L, job);
  return momentum;
}

/* A list of fields at `index`, and a list of their momenta after it. */
static lp_leg *check_legs(lua_State *L, lp_job *job, int index, size_t *count) {
  const lp_expr **fields = lpl_check_exprs(L, job, index, count);
  luaL_checktype(L, index + 1, LUA_TTABLE);
  lp_within_limit(job, *count, MOST_LEGS, "legs of a vertex");
  lp_leg *legs = lp_scratch(job, *count + 1, sizeof *legs);
  lpl_check_job(L, job);
  for (size_t k = 0; k < *count; k++) {
    lua_rawgeti(L, index + 1, (lua_Integer)k + 1);
    legs[k] = (lp_leg){check_field(L, job, fields[k]), check_momentum(L, job, lua_gettop(L))};
    lua_pop(L, 1);
  }
  return legs;
}

/* The derivative of the metric on the manifold that the legs live on. */
static const lp_connection *flat_connection(lua_State *L, lp_job *job, const lp_leg *legs,
                                            size_t count) {
  uint64_t of_momenta = 0;
  uint64_t of_fields = UINT64_MAX;
  for (size_t k = 0; k < count; k++) {
    of_momenta |= legs[k].momentum->count ? UINT64_C(1) << legs[k].momentum->free->bundle : 0;
    of_fields &= legs[k].field.head->manifolds;
  }
  uint64_t manifolds = of_momenta ? of_momenta : of_fields;
  const lp_manifold *manifold =
      manifolds & ~of_fields ? NULL : lp_only_manifold(job->session, manifolds);
  if (!manifold)
    lpl_error(L, "the momenta must lie on one manifold, on which all the fields vary");
  if (!manifold->tangent.levi_civita)
    lpl_error(L, "flat space needs a metric, and %s has none", manifold->symbol.name);
  return manifold->tangent.levi_civita;
}

/* Reads the arguments (L, fields, momenta, backgrounds). The momenta are backgrounds too. */
static lp_vacuum check_vacuum(lua_State *L, lp_job *job, const lp_leg *legs, size_t count) {
  size_t listed = lpl_check_list(L, 4, "a list of tensors as its Background");
  size_t most = listed;
  for (size_t k = 0; k < count; k++)
    most += legs[k].momentum->count;
  const lp_head **heads = lp_scratch(job, count + 1, sizeof(lp_head *));
  const lp_tensor **backgrounds = lp_scratch(job, most + 1, sizeof(lp_tensor *));
  lpl_check_job(L, job);
  for (size_t i = 0; i < listed; lua_pop(L, 1), i++) {
    lua_rawgeti(L, 4, (lua_Integer)i + 1);
    if (!(backgrounds[i] = (const lp_tensor *)lpl_to_symbol(L, -1, LP_TENSOR)))
      lpl_error(L, "Background lists the symbols of tensors, not %s", lpl_describe(L, -1));
  }
  const lp_head *vector[LP_MAX_FACTORS];
  for (size_t k = 0; k < count; k++) {
    heads[k] = legs[k].field.head;
    for (lp_cursor at = lp_terms_of(legs[k].momentum); lp_next_term(&at);) {
      lp_record_heads(job, at.record, vector);
      backgrounds[listed++] = vector[0]->tensor;
    }
  }
  for (size_t k = 0; k < count; k++)
    for (size_t i = 0; i < listed; i++)
      if (!heads[k]->operand && heads[k]->tensor == backgrounds[i])
        lpl_error(L, "the field %s cannot be a momentum or a background too",
                  backgrounds[i]->symbol.name);
  return (lp_vacuum){
      flat_connection(L, job, legs, count), heads, backgrounds, count, listed, false};
}

/* (L, fields, momenta, backgrounds) */
static int vertex(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = 0;
  const lp_leg *legs = check_legs(L, job, 2, &count);
  lp_vacuum vacuum = check_vacuum(L, job, legs, count);
  x = lp_part_of_degree(job, lp_on_flat_space(job, x, &vacuum), &vacuum, (unsigned)count);
  x = lp_take_off_legs(job, x, legs, count);
  return lpl_return_expr(L, job, lp_failed(job) ? NULL : lp_apply_assumptions(job, x));
}

static void spare_indices(lp_index *indices, const lp_head *field, uint32_t set) {
  for (unsigned i = 0; i < field->rank; i++)
    indices[i] = (lp_index){FIRST_SPARE_INDEX + (set * LP_MAX_RANK + i) * (UINT8_MAX + 1) +
                                field->slots[i].bundle,
                            field->slots[i].bundle, field->slots[i].natural_up};
}

static void push_field(lua_State *L, lp_job *job, const lp_head *field, uint32_t set) {
  lp_index indices[LP_MAX_RANK];
  spare_indices(indices, field, set);
  lpl_push_expr(L, job, lp_factor_expr(job, (lp_factor){field, indices}));
}

/* The same arguments give the part of L that is quadratic in all its fields, and a list of them. */
static int quadratic_part(lua_State *L) {
  lp_job *job = lpl_begin(L, 4);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = 0;
  const lp_leg *legs = check_legs(L, job, 2, &count);
  lp_vacuum vacuum = check_vacuum(L, job, legs, count);
  vacuum.keeps_other_fields = true;
  lp_take_off_legs(job, lp_zero(job), legs, count); /* to check their indices */
  x = lp_part_of_degree(job, lp_on_flat_space(job, x, &vacuum), &vacuum, 2);
  const lp_head **fields = lp_vacuum_fields_in(job, x, &vacuum, &count);
  lpl_push_expr(L, job, x);
  lua_newtable(L);
  for (size_t i = 0; i < count; i++) {
    push_field(L, job, fields[i], 0);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  return lpl_finish(L, job, 2);
}

/* (field, n) gives the field with the n-th set of nameless indices, in their natural positions. */
static int with_spare_indices(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  lp_factor field = check_field(L, job, lpl_check_expr(L, job, 1));
  push_field(L, job, field.head, (uint32_t)lpl_check_integer(L, 2, "a set", 0, MOST_SPARE_SETS));
  return lpl_finish(L, job, 1);
}

/* The indices of a field, in the order of its slots. */
static int slots_of(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  lp_factor field = check_field(L, job, lpl_check_expr(L, job, 1));
  lua_newtable(L);
  for (unsigned i = 0; i < field.head->rank; i++) {
    lpl_push_new_index(L, NULL, field.indices[i]);
    if (!field.indices[i].up)
      lua_getiuservalue(L, -1, 1);
    lua_rawseti(L, 2, i + 1);
    lua_settop(L, 2);
  }
  return lpl_finish(L, job, 1);
}

/* (x, from, to) renames free indices, and moves them if need be. */
static int reindex(lua_State *L) {
  lp_job *job = lpl_begin(L, 3);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  size_t count = 0;
  size_t new_count = 0;
  const lp_index *from = lpl_check_indices(L, job, 2, &count);
  const lp_index *to = lpl_check_indices(L, job, 3, &new_count);
  luaL_argcheck(L, count == new_count, 3, "as many indices");
  for (size_t i = 0; i < count; i++)
    if (!lp_bundle_of(job, to[i])->levi_civita)
      lpl_error(L, "Propagator needs a metric on %s", lp_bundle_of(job, to[i])->symbol->name);
  lp_within_limit(job, x->free_count, LP_MAX_RANK, "free indices of a propagator");
  x = lp_reindex(job, x, from, to, (unsigned)count);
  return lpl_return_expr(L, job, lp_to_form(job, x, LP_SIMPLIFIED));
}

/* (x, field) gives the part of x that has the symmetries of a field, in that field's indices. */
static int part_like(lua_State *L) {
  lp_job *job = lpl_begin(L, 2);
  const lp_expr *x = lpl_check_expr(L, job, 1);
  lp_factor field = check_field(L, job, lpl_check_expr(L, job, 2));
  x = lp_project(job, x, &field.head->shape, field.indices);
  if (x && x->count && field.head->tensor->is_traceless)
    x = lp_traceless_part(job, x, field.indices, field.head->rank);
  return lpl_return_expr(L, job, lp_to_form(job, x, LP_SIMPLIFIED));
}

static int structures_of(lua_State *L) {
  lp_job *job = lpl_begin(L, 1);
  return lpl_return_expr(L, job, lp_structures_of(job, lpl_check_expr(L, job, 1)));
}

const lpl_command lpl_vertex_functions[] = {
    {"vertex", vertex, 0},
    {"quadratic_part", quadratic_part, 0},
    {"with_spare_indices", with_spare_indices, 0},
    {"slots_of", slots_of, 0},
    {"reindex", reindex, 0},
    {"part_like", part_like, 0},
    {"structures_of", structures_of, 0},
    {0},
};
