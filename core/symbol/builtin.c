#include "symbol/builtin.h"

static void absolute_value(acb_ptr value, acb_srcptr x, slong precision) {
  acb_abs(acb_realref(value), x, precision);
  arb_zero(acb_imagref(value));
}

const lp_builtin_row lp_builtin_rows[LP_BUILTINS] = {
    [LP_EXP] = {"Exp", "exp", acb_exp, 0, {0}},
    [LP_LOG] = {"Log", "log", acb_log, 0, {0}},
    [LP_SIN] = {"Sin", "sin", acb_sin, -1, {0}},
    [LP_COS] = {"Cos", "cos", acb_cos, 1, {0}},
    [LP_ABS] = {"Abs", "abs", absolute_value, 1, {0}},
    [LP_ARCSIN] = {"ArcSin", "arcsin", acb_asin, -1, {1, -1, true}},
    [LP_ARCCOS] = {"ArcCos", "arccos", acb_acos, 0, {-1, -1, true}},
    [LP_ARCTAN] = {"ArcTan", "arctan", acb_atan, -1, {1, 1, false}},
};
