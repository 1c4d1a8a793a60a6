-- GenerateCode on abstract expressions, against sums over every value of every index.
local lu = require("luaunit")
local luapert = require("luapert")
local compiled = require("spec.support.compiled")
local prelude = require("spec.support.prelude")
local assert_refused = require("spec.support.refusal")

local tests = {}

local N = 3

local function array(rank, entry, ...)
  if rank == 0 then
    return entry(...)
  end
  local rows, subscripts = {}, { ... }
  for i = 1, N do
    subscripts[select("#", ...) + 1] = i
    rows[i] = array(rank - 1, entry, table.unpack(subscripts))
  end
  return rows
end

local function random(rank)
  return array(rank, function()
    return math.random(-9, 9) / 4
  end)
end

--- einsum("ac,cb", "ab", x, y) is a product of matrices.
local function einsum(factors, free, ...)
  local arrays, summed, values = { ... }, "", {}
  for letter in factors:gmatch("%a") do
    summed = (free .. summed):find(letter) and summed or summed .. letter
  end
  return array(#free, function(...)
    local outer, total = { ... }, 0
    array(#summed, function(...)
      for i, value in ipairs(table.move({ ... }, 1, #summed, #free + 1, outer)) do
        values[(free .. summed):sub(i, i)] = value
      end
      local product, k = 1, 1
      for subscripts in factors:gmatch("%a+") do
        local entry = arrays[k]
        for letter in subscripts:gmatch(".") do
          entry = entry[values[letter]]
        end
        product, k = product * entry, k + 1
      end
      total = total + product
    end)
    return total
  end)
end

local function combination(x, scale, y)
  local flat, other = compiled.flatten(x), compiled.flatten(y)
  for i = 1, #flat do
    flat[i] = flat[i] + scale * other[i]
  end
  return flat
end

math.randomseed(3)
local DOWN = { { -1, 1, 0 }, { 1, 0, 2 }, { 0, 2, 5 } }
local UP = { { 4, 5, -2 }, { 5, 5, -2 }, { -2, -2, 1 } }
local ONE = einsum("ac,cb", "ab", DOWN, UP)
local FIELDS = setmetatable({
  ["g[-a,-b]"] = DOWN,
  ["g[a,b]"] = UP,
  ["S[-a,-b]"] = { { 2, -1, 3 }, { -1, 5, 7 }, { 3, 7, -4 } },
}, {
  __index = function(fields, meaning)
    local indices = meaning:gsub("LieD%b[]", ""):gsub("LI%b[]", "")
    fields[meaning] = random(select(2, indices:gsub("%f[%w]%l%f[],]", "")))
    return fields[meaning]
  end,
})

local function check(session, cases)
  compiled.check(session, cases, function(meaning)
    return FIELDS[meaning]
  end)
end

local v, w, A, T = FIELDS["v[a]"], FIELDS["w[a]"], FIELDS["A[-a]"], FIELDS["T[a,-b]"]
local S = FIELDS["S[-a,-b]"]

function tests.test_indices_are_raised_and_lowered_by_the_metric()
  lu.assertEquals(ONE, { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } })
  local s = prelude(N)
  local a, b, c, d = s.a, s.b, s.c, s.d
  local g, delta = s.g, s.delta
  check(s, {
    { s.T(a, -b), T },
    { s.T(b, -a), einsum("ba", "ab", T) },
    { s.T(-a, b), einsum("ac,cd,db", "ab", DOWN, T, UP) },
    { s.T(a, -a), einsum("aa", "", T) },
    { s.S(a, -a), einsum("ab,ab", "", S, UP) },
    { s.v(a) * s.w(-a), einsum("a,b,ab", "", v, w, DOWN) },
    { s.T(a, -b) * s.T(-a, b), einsum("ab,cd,ac,bd", "", T, T, DOWN, UP) },
    { s.v(c) * s.A(b) * s.w(-a), einsum("c,d,db,e,ea", "abc", v, A, UP, w, DOWN) },
    { { g(a, b), 0 * g(a, b) }, { UP, { { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 } } } },
    { g(-a, -b) * delta(c, -d), einsum("ab,cd", "abcd", DOWN, ONE) },
    { g(a, c) * g(-c, -b), ONE },
    { g(a, b) * g(-a, -b) * s.v(c), einsum("ab,ab,c", "c", UP, DOWN, v) },
    { g(a, b) * g(c, d) * s.S(-b, -d), einsum("ab,cd,bd", "ac", UP, UP, S) },
    { delta(-a, b) * s.v(c) * s.A(-c), einsum("ab,c,c", "ab", ONE, v, A) },
    { s.S(-a, -b) - 2 / 3 * s.T(-b, -a), combination(S, -2 / 3, einsum("bc,ca", "ab", DOWN, T)) },
    { g(-a, -b) * s.v(b) + s.v(-a), einsum("ab,b", "a", DOWN, combination(v, 1, v)) },
  })
end

function tests.test_derivatives_come_first_and_frozen_indices_stay_where_they_are()
  local s = prelude(N)
  local a, b, c, g, CD, PD = s.a, s.b, s.c, s.g, s.CD, s.PD
  local second = FIELDS["CD[-a][CD[-b][xi[LI[2],c]]]"]
  local upper, lower = FIELDS["PD[-a][v[b]]"], FIELDS["PD[-a][v[-b]]"]
  check(s, {
    { CD(-c)(CD(-a)(s.xi(s.LI(2), b))), einsum("cab", "abc", second) },
    { CD(b)(CD(-a)(s.xi(s.LI(2), -b))), einsum("bab", "a", second) },
    { PD(-a)(s.v(a)) - PD(a)(s.v(-a)), einsum("aa", "", upper) - einsum("ab,ab", "", UP, lower) },
    { g(b, c) * PD(-a)(s.v(-c)), einsum("bc,ac", "ab", UP, lower) },
    {
      s.Perturbation(s.w(-a)) * s.A(a),
      einsum("a,b,ab", "", FIELDS["Perturbation[w[-a]]"], A, UP),
    },
    { CD(b)(s.ND(-a)(s.w(-b))), einsum("cab,cb", "a", FIELDS["CD[-a][ND[-b][w[-c]]]"], UP) },
    {
      s.epsilong(a, -b, -c) * s.v(b) * s.w(c),
      einsum("ad,dbc,b,c", "a", UP, FIELDS["epsilong[-a,-b,-c]"], v, w),
    },
  })
end

function tests.test_contractions_stand_inside_powers_and_functions()
  local s = prelude(N)
  local dot, trace = s.v(s.a) * s.A(-s.a), s.T(s.a, -s.a)
  local x, y = einsum("a,a", "", v, A), einsum("aa", "", T)
  check(s, {
    { s.Sqrt(1 + dot ^ 2) / trace, math.sqrt(1 + x * x) / y },
    { s.w(s.b) * s.Exp(trace / 2) / dot, combination({ 0, 0, 0 }, math.exp(y / 2) / x, w) },
    { { dot ^ 3, s.Sin(dot * trace) }, { x ^ 3, math.sin(x * y) } },
  })
end

function tests.test_options_choose_the_positions_of_arguments_and_the_order_of_the_result()
  local s = prelude(N)
  local a, b, c = s.a, s.b, s.c
  local x = s.T(-a, b) * s.v(c)
  check(s, {
    {
      x,
      einsum("ab,c", "cab", FIELDS["T[-a,b]"], v),
      options = { Arguments = { s.v, s.T(-b, c) }, Indices = { c, -a, b } },
    },
    {
      s.T(a, b),
      einsum("ac,cb", "ab", UP, FIELDS["T[-a,b]"]),
      options = { Arguments = { s.T(-a, b), s.g(a, b), s.g } },
    },
    { 0, { 0, 0, 0 }, options = { Indices = { a } } },
  })
  assert_refused(s, "GenerateCode { v(-a), Arguments = { v, g(a, b) } }", "needs g[-a,-b]")
  assert_refused(s, "GenerateCode { PD(-a)(v(-b)), Arguments = { g, PD(-a)(v(b)) } }", "v[-b]")
end

function tests.test_a_symbolic_dimension_takes_a_number()
  local s = prelude("dim")
  local x = s.v(s.a) * s.g(s.b, s.c) * s.g(-s.b, -s.c) / (s.dim - 1)
  check(s, { { x, combination(v, 1 / 2, v), options = { Dimension = N } } })
  lu.assertEquals(x:GenerateCode { Dimension = 5 }, x:GenerateCode { Dimension = { M = 5 } })
  assert_refused(s, "GenerateCode(v(a))", "dimension of M", "Dimension")
  assert_refused(s, "GenerateCode { v(a) / (dim - 2), Dimension = 2 }", "division by zero")
  assert_refused(s, "GenerateCode { v(a), Dimension = 0 }", "Dimension")
  assert_refused(s, "GenerateCode { v(a), Dimension = { g = 3 } }", "manifolds")
end

function tests.test_each_subscript_has_the_range_of_its_manifold()
  local _ENV = luapert.session()
  DefManifold("M", 2, "a b")
  DefManifold("Fibre", 3, "i j k")
  DefTensor("X", { a, -i }, { M, Fibre })
  DefTensor("Y", { i, -j }, Fibre)
  local values = { ["X[a,-i]"] = { { 1, 2, 3 }, { 4, 5, 6 } }, ["Y[i,-j]"] = DOWN }
  local x = X(a, -j) * Y(j, -k) * Y(k, -i)
  compiled.check(_ENV, {
    { x, { { 6, 39, 109 }, { 15, 81, 232 } } },
  }, function(meaning)
    return values[meaning]
  end)
end

local function deepest_loop(code)
  local deepest = 0
  for number in code:gmatch("for %(int i(%d+)") do
    deepest = math.max(deepest, tonumber(number))
  end
  return deepest
end

function tests.test_a_chain_of_matrices_is_multiplied_two_at_a_time()
  local s = prelude(N)
  local x, expected = s.T(s.a, -s.b), T
  for _ = 2, 12 do
    x = s.ReplaceDummies(s.ReplaceDummies(x * s.delta(s.b, -s.c)) * s.T(s.c, -s.b))
    expected = einsum("ac,cb", "ab", expected, T)
  end
  check(s, { { x, expected } })
  lu.assertEquals(deepest_loop(s.GenerateCode(x)), 3)
end

function tests.test_work_arrays_do_not_grow_with_the_number_of_terms()
  local _ENV = prelude()
  local code = GenerateCode(ExpandPerturbation(Perturbation(RiemannCD(-a, -b, -c, d), 7)))
  local entries = 0
  for shape in code:gmatch("\n  double w%d+(%S+);") do
    entries = entries + 4 ^ (#shape / 3)
  end
  lu.assertTrue(entries > 0 and entries < 2 ^ 17, entries)
end

return tests
